// That large files work. How long they take is for bench/ to show.
import { FORMATS, scenario } from '../support/scenario';

for (const { format, file, exporting, get } of FORMATS) {
  const bindings = Array.from({ length: 10_000 }, (_, n) => `const v${n} = ${n};`).join('\n');
  scenario(
    `${format}: 10,000 bindings`,
    { [file]: `${bindings}\nconst last = () => v9999;\n${exporting('last')}` },
    `const m = ${get()}; equal(Object.keys(expropriate(m)).length, 10_001); expropriate(m).v9999 = 0; equal(m.last(), 0);`,
  );
}

scenario(
  "TypeScript's 9 MB compiler loads as project code",
  { 'package.json': { expropriate: { include: ['typescript'], cache: false } } },
  `const ts = require('typescript');
  equal(ts.transpile('let a: number = 1').trim(), 'var a = 1;'); ok('ts' in expropriate(ts));`,
  { packages: ['typescript'] },
);
