// Marks beside the options, and what only Node shows of them. The rest is in test/conformance.
import { FORMATS, scenario } from '../support/scenario';

for (const { format, file, exporting, importing, get } of FORMATS) {
  const source = (top, above = '') => `${top}
${importing('sep', 'node:path')}
${above}
const a = 1;
function b() {}
const shown = () => a;
${exporting('shown')}`;
  const published = `Object.getOwnPropertyNames(m).filter((name) => name !== 'shown').sort()`;
  const row = (name, text, open, exported, options = {}, warnings = []) =>
    scenario(
      `${format}: ${name}`,
      { [file]: text, 'package.json': { expropriate: options } },
      `const m = ${get()};
      deepEqual(${published}, ${JSON.stringify(exported)});
      ${open instanceof RegExp ? `throws(() => expropriate(m), code('OUT_OF_REACH', ${open}))` : `deepEqual(Object.keys(expropriate(m)).sort(), ${JSON.stringify(open)})`};`,
      { warnings },
    );
  const ALL = ['a', 'b', 'sep', 'shown'];
  const TAGGED = ['a', 'sep', 'shown'];

  row('no marks, unmarked: all', source(''), ALL, ['a', 'b'], { unmarked: 'all' });
  row('no marks, unmarked: none', source(''), /m\..js: it has no marks/, [], { unmarked: 'none' });
  row('a tag, unmarked: none', source('', '// @expropriate'), TAGGED, ['a'], { unmarked: 'none' });
  row('a tag, unmarked: all', source('', '// @expropriate'), TAGGED, ['a'], { unmarked: 'all' });
  row('all, with a prefix', source('// @expropriate all'), ALL, ['$a', '$b'], { prefix: '$' });
  row(
    'none beats tags',
    source('// @expropriate none', '// @expropriate'),
    /m\..js: it is marked '@expropriate none'/,
    [],
  );
  row(
    'a tag on an export warns',
    `// @expropriate\nconst shown = 1;\n${exporting('shown')}`,
    ['shown'],
    [],
    {},
    [/TAG_ON_EXPORT: .*m\..js:1: 'shown'/],
  );
  row(
    'all passes over reserved names in silence',
    `// @expropriate all\nconst then = 1, __esModule = 2;`,
    ['__esModule', 'then'],
    [],
  );

  scenario(
    `${format}: a tagged name can be imported, and an untagged one cannot`,
    {
      [file]: `// @expropriate\nfunction tagged() { return 1; }\nconst untagged = 2; const shown = 3;\n${exporting('shown')}`,
      'bad.mjs': `import { untagged } from './${file}';`,
    },
    `import { tagged, shown } from './${file}';
    deepEqual([tagged(), shown], [1, 3]);
    equal(require('./${file}').tagged, tagged);
    equal(expropriate(await import('./${file}')).tagged, tagged);
    await rejects(import('./bad.mjs'), SyntaxError);`,
  );
}

scenario(
  'CommonJS publishes a hidden getter and setter',
  { 'm.cjs': '// @expropriate\nconst rate = 2;\nexports.double = (n) => n * rate;' },
  `const m = require('./m.cjs');
  deepEqual(Object.keys(m), ['double']);
  m.rate = 10; equal(m.double(1), 10);
  restoreAll(); equal(m.double(1), 2);
  equal((await import('./m.cjs')).default, m);`,
);

for (const [exports, why] of [
  ['Object.freeze({})', /frozen/],
  ['7', /not an object/],
  [`require('./other.cjs')`, /another module/],
  [`require('node:os')`, /another module/],
]) {
  scenario(
    `a tag warns and stays open when module.exports is ${exports}`,
    { 'm.cjs': `// @expropriate\nconst a = 1;\nmodule.exports = ${exports};`, 'other.cjs': '' },
    `equal(require('./m.cjs').a, undefined); equal(expropriate('./m.cjs').a, 1); equal(expropriate(await import('./m.cjs')).a, 1);`,
    { warnings: [new RegExp(`NOT_PUBLISHED: .*m.cjs:1: 'a'.*${why.source}`)] },
  );
}

scenario(
  'a CommonJS entry point with published names is still require.main',
  { 'package.json': { expropriate: { unmarked: 'all' } } },
  `ok(require.main === module);`,
  { format: 'commonjs' },
);

const STARS = {
  'real.mjs': `export const helper = 'real';`,
  'tagged.mjs': `// @expropriate\nconst helper = 'private';\n// @expropriate\nconst only = 1;`,
};

for (const [name, barrels] of Object.entries({
  'a barrel marked none': {
    'barrel.mjs': `// @expropriate none\nexport * from './tagged.mjs'; export * from './real.mjs';`,
  },
  'nested barrels': {
    'barrel.mjs': `export * from './left.mjs'; export * from './right.mjs';`,
    'left.mjs': `export * from './tagged.mjs'; export * from './barrel.mjs';`,
    'right.mjs': `export * from './real.mjs';`,
  },
  'a barrel with two paths to the real name': {
    'barrel.mjs': `export * from './tagged.mjs'; export * from './real.mjs'; export * from './again.mjs';`,
    'again.mjs': `export { helper } from './real.mjs';`,
  },
  'a barrel over CommonJS': {
    'barrel.mjs': `export * from './tagged.mjs'; export * from './real.cjs';`,
    'real.cjs': `exports.helper = 'real';`,
  },
})) {
  scenario(
    `a published name does not make a real one ambiguous in ${name}`,
    { ...STARS, ...barrels },
    `import { helper as mine } from './tagged.mjs'; import { helper, only } from './barrel.mjs';
    deepEqual([mine, helper, only], ['private', 'real', 1]);`,
  );
}

scenario(
  "a published name does not hide what the file's own export * gives",
  {
    ...STARS,
    'm.mjs': `export * from './real.mjs'; export * from 'node:path';\n// @expropriate\nconst helper = 'private', sep = 0, free = 1;`,
  },
  `import * as m from './m.mjs';
  deepEqual([m.helper, m.sep, m.free, expropriate(m).helper], ['real', require('node:path').sep, 1, 'private']);`,
  { warnings: [/NOT_PUBLISHED: .*:2: 'helper'/, /NOT_PUBLISHED: .*:2: 'sep'/] },
);

scenario(
  "the first tag of a file holds above Stryker's helpers",
  {
    'm.mjs': `// @expropriate
      function stryNS_9fa48() {}
      stryNS_9fa48();
      function stryCov_9fa48() {}
      function stryMutAct_9fa48(id) {}
      const twice = stryMutAct_9fa48('0') ? () => undefined : (n) => n * 2;`,
  },
  `deepEqual(Object.keys(await import('./m.mjs')), ['twice']);`,
);
