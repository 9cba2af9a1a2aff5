import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HOOK, node, ROOT } from '../support/project';
import { FORMATS, scenario } from '../support/scenario';

function installSecond({ at }) {
  for (const name of ['dist', 'register.cjs', 'loader.mjs', 'package.json']) {
    cpSync(join(ROOT, name), at('node_modules/second', name), { recursive: true });
  }
}

function installAnotherBuild({ at }) {
  installSecond({ at });
  const chunks = at('node_modules/second/dist/chunks');
  for (const file of readdirSync(chunks).map((name) => join(chunks, name))) {
    writeFileSync(file, readFileSync(file, 'utf8').replace(/[\d.]+\+[\da-f]{40}/g, '9.9.9'));
  }
}

for (const { format, file, ext, exporting, importing, get } of FORMATS) {
  const files = {
    [file]: `${importing('sep', 'node:path')}
      var v = 1; let l = 2; const c = 3;
      function fn() { return 4; }
      class K { n = 5; }
      const all = () => [v, l, c, fn(), new K().n];
      const bump = () => ++l;
      ${exporting('all, bump')}`,
  };
  const check = (name, body, settings = {}) =>
    scenario(
      `${format}: ${name}`,
      files,
      `const m = ${get()}; const inside = expropriate(m);\n${body}`,
      { format, ...settings },
    );

  check(
    "console.log shows it, and it reads one of Node's own modules",
    `match(require('node:util').inspect(inside), /c: 3,\\s+fn: \\[Function: fn\\]/);
    equal(inside.sep, require('node:path').sep);`,
  );
  check(
    'a specifier or a URL names a loaded module',
    `const url = require('node:url').pathToFileURL('${file}');
    for (const target of ['./${file}', url, url.href, require.resolve('./${file}')]) equal(expropriate(target).c, 3);
    equal(expropriate(await import('./${file}')).c, 3);
    throws(() => expropriate('./absent.js'), code('UNRESOLVED', /absent\\.js/));
    throws(() => expropriate({}), code('OUT_OF_REACH', /not a module/));
    throws(() => expropriate(require('node:fs')), code('OUT_OF_REACH'));`,
  );
  check(
    'a second installed copy shares the registry',
    `const second = require('second');
    notEqual(second.expropriate, expropriate);
    second.expropriate(m).c = 0; equal(inside.c, 0); restoreAll(); equal(m.all()[2], 3);`,
    {
      flags: [...HOOK, '--require', 'second/register'],
      packages: ['acorn', 'magic-string'],
      setUp: installSecond,
    },
  );
  scenario(
    `${format}: the load of a second installed copy gets a mock() of the first`,
    {
      'db.cjs': `exports.query = () => 'real';`,
      [file]: `${importing('query', './db.cjs')} ${exporting('query')}`,
    },
    `mock('./db.cjs', partial({ query: () => 'fake' }));
    equal((await require('second').load('./${file}')).query(), 'fake');`,
    { packages: ['acorn', 'magic-string', 'cjs-module-lexer'], setUp: installSecond },
  );
  check(
    'another build is refused, as a hook and as the API',
    `for (const name of ['second', 'second/register']) {
      throws(() => require(name), code('TWO_BUILDS', /and then 9\\.9\\.9.* Keep one/));
    }
    equal(inside.c, 3);`,
    { packages: ['acorn', 'magic-string'], setUp: installAnotherBuild },
  );

  const unreachable = (name, more, why, settings = {}, specifier = `./${file}`) =>
    scenario(
      `${format}: a module that ${name} says why it is out of reach`,
      more,
      `const m = ${get(specifier)}; equal(m.a, 1);
      throws(() => expropriate('${specifier}'), code('OUT_OF_REACH', ${why}));
      throws(() => expropriate(m), code('OUT_OF_REACH', ${why}));`,
      settings,
    );
  const plain = `const a = 1; ${exporting('a')}`;
  unreachable(
    'is excluded',
    { [file]: plain, 'package.json': { expropriate: { exclude: ['m.*'] } } },
    /m\..js: the option "exclude"/,
  );
  unreachable(
    'is not included',
    { [file]: plain, 'package.json': { expropriate: { include: ['src'] } } },
    /m\..js: the option "include"/,
  );
  unreachable(
    'is installed',
    { [`node_modules/p/${file}`]: plain },
    /m\..js: it is in node_modules/,
    {},
    `p/${file}`,
  );
  unreachable('came before the hook', { [file]: plain }, /loaded before the hook/, {
    flags: ['--import', `./${file}`, ...HOOK],
  });
  unreachable(
    'Node runs and acorn cannot parse',
    { [file]: `%IsSmi(1); ${plain}` },
    /m\..js: the parser could not read it: Unexpected token \(1:0\)/,
    { flags: ['--allow-natives-syntax', ...HOOK] },
  );
  unreachable(
    'is over 16 MiB',
    { [file]: `${plain} //${'x'.repeat(16 * 1024 * 1024)}` },
    /m\..js: it is larger than 16 MiB/,
  );
  unreachable(
    'is nested too deeply',
    { [file]: `${plain} 0${'+1'.repeat(200_000)};` },
    /m\..js: it is nested too deeply/,
  );

  scenario(
    `${format}: a module that is not loaded says so`,
    files,
    `throws(() => expropriate('./m.${ext}'), code('OUT_OF_REACH', /has not been loaded/));`,
  );
}

scenario(
  'an ESM import cannot be written, and the error offers both ways',
  { 'm.mjs': `import { sep } from 'node:path';` },
  `const inside = expropriate(await import('./m.mjs'));
  throws(() => { inside.sep = '|'; }, code('READ_ONLY', /@expropriate intrusive.*load\\(/));`,
);

scenario(
  'require() of an ES module reaches it, and its imports where Node lets hooks see them',
  {
    'm.mjs': `import * as dep from './dep.mjs'; const x = 1; export default dep;`,
    'dep.mjs': 'const y = 2;',
  },
  `const m = require('./m.mjs'); equal(expropriate(m).x, 1);
  if (${node.hooksSeeRequiredImports}) equal(expropriate(m.default).y, 2);
  else throws(() => expropriate(m.default), code('OUT_OF_REACH', /loaded by require\\(\\)/));`,
  { format: 'commonjs' },
);

scenario(
  'an ES module imported with a query is an instance of its own',
  { 'm.mjs': 'let n = 0; export const bump = () => ++n;' },
  `const [a, b] = [await import('./m.mjs'), await import('./m.mjs?b')];
  b.bump(); deepEqual([expropriate(a).n, expropriate(b).n, expropriate('./m.mjs').n, expropriate('./m.mjs?b').n], [0, 1, 0, 1]);`,
);
