// Each source must behave as it does without the hook, and be reachable.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, node, OFF } from '../support/project';
import { sameAndReachable } from '../support/same-and-reachable';
import { FORMATS, scenario } from '../support/scenario';

/** `probe` returns the binding, which starts as 1. */
const swaps = (name) => `const inside = expropriate(m), name = ${JSON.stringify(name)};
  equal(inside[name], 1); inside[name] = 2; equal(m.probe(), 2); restoreAll(); equal(m.probe(), 1);`;

for (const { format, file, ext, exporting, get } of FORMATS) {
  const probe = (expression = 'x') =>
    `function probe() { return ${expression}; } ${exporting('probe')}`;
  const basic = `const x = 1; ${probe()}`;
  const cases = {
    'a shebang': `#!/usr/bin/env node\n${basic}`,
    'use strict after a comment': `// note\n'use strict';\nconst x = 1; ${probe('(function () { return this ? 0 : x; })()')}`,
    'a last line that is a comment': `${basic}\n// no newline`,
    'a trailing sourceMappingURL': `${basic}\n//# sourceMappingURL=absent.js.map`,
    'a byte-order mark': `\ufeff${basic}`,
    CRLF: `// note\r\nconst x = 1;\r\n${probe()}\r\n`,
    CR: `// note\rconst x = 1;\r${probe()}\r// end`,
    'bytes that are not UTF-8': Buffer.concat([
      Buffer.from('// '),
      Buffer.from([0xe9, 0xff]),
      Buffer.from(`\n${basic}`),
    ]),
    'const spaced oddly': `const/* a */x/* b */=1;const\n\ty=2;const[z]=[3];const{w}={};${probe()}`,
    'const destructured': `const { a: [x = 1] = [], ...rest } = {}; ${probe()}`,
    'var in a block': `if (true) { try { var x = 1; } finally {} } ${probe()}`,
    'var in a loop': `for (var x of [1]) {} ${probe()}`,
    'var in a switch under a label': `out: switch (1) { case 1: var x = 1; } ${probe()}`,
    'no semicolons': `const x = 1\n${probe()}\nif (!x) throw x`,
    'an inner variable of the same name that is assigned': `const x = 1; function f(x) { x = 2; } function g() { x++; var x; } const h = (x = 3) => x; ${probe()}`,
  };
  for (const [name, source] of Object.entries(cases)) {
    sameAndReachable(`${format}: ${name}`, { [file]: source }, get(), swaps('x'));
  }

  const names = [
    'toString',
    'constructor',
    '__proto__',
    'then',
    'globalThis',
    'Symbol',
    'Object',
    'größe',
    '$e0',
    '$e0v',
    '$e0s',
    '__expropriate__',
    'undefined',
    'async',
  ];
  for (const name of names) {
    sameAndReachable(
      `${format}: a private ${name}`,
      { [file]: `const ${name} = 1; ${probe(name)}` },
      get(),
      swaps(name),
    );
  }
  sameAndReachable(
    `${format}: escaped identifiers`,
    { [file]: `const \\u0061b = 1, \\u{24}e0v = 5; ${probe('ab')}` },
    get(),
    swaps('ab'),
  );
  sameAndReachable(
    `${format}: every way to the registry shadowed`,
    { [file]: `const __expropriate__ = 1, globalThis = 0; ${probe('__expropriate__')}` },
    get(),
    swaps('__expropriate__'),
  );
  sameAndReachable(
    `${format}: an empty file`,
    { [file]: '' },
    get(),
    'deepEqual(Object.keys(expropriate(m)), []);',
  );
  sameAndReachable(
    `${format}: a function that nothing references`,
    { [file]: 'function unused() { return 1; }' },
    get(),
    'equal(expropriate(m).unused(), 1);',
  );
  sameAndReachable(
    `${format}: stack positions`,
    {
      [file]: `const x = 1; const y = 2; ${probe(`new Error().stack.split('\\n')[1].replace(/^.*m\\./, '')`)}`,
    },
    get(),
    'equal(expropriate(m).y, 2);',
  );
  sameAndReachable(
    `${format}: the module's own assignment to a const throws`,
    {
      [file]: `const x = 1; const y = 1; const z = 1; function probe() { return [() => { x = 2; }, () => eval('z++')].map((f) => { try { f(); } catch (error) { return error.message; } }); } ${exporting('probe')}`,
    },
    get(),
    `deepEqual(m.probe(), Array(2).fill('Assignment to constant variable.'));
    const inside = expropriate(m); inside.y = 2;
    throws(() => { inside.x = 2; }, code('READ_ONLY', /must go on throwing/));`,
  );
  sameAndReachable(
    `${format}: using`,
    { [file]: `using x = { [Symbol.dispose]() { console.log('disposed'); }, n: 1 };` },
    get(),
    `equal(expropriate(m).x.n, 1); throws(() => { expropriate(m).x = 1; }, code('READ_ONLY', /using/));`,
    node.major < 24 && 'this Node has no using declarations',
  );
  scenario(
    `${format}: astral characters before a mark`,
    { [file]: `'😀😀'; /* 𝒳 */\n/* 😀 */ // @expropriate\nconst 𝒳 = 1;\nconst y = 2;` },
    `equal(${get()}.𝒳, 1);`,
  );
  scenario(
    `${format}: a mark's line with CR line ends`,
    { [file]: `\r\r// @expropriate\rvoid 0;` },
    `ok(${get()});`,
    { warnings: [/m\..js:3:/] },
  );

  const odd = `a b/#c/%41/it's "q" $&/é日/m.${ext}`;
  const specifier =
    format === 'module' ? `./${odd.split('/').map(encodeURIComponent).join('/')}` : `./${odd}`;
  sameAndReachable(
    `${format}: a path with odd characters`,
    { [odd]: basic },
    get(specifier),
    `${swaps('x')} equal(expropriate(${JSON.stringify(specifier)}).x, 1);`,
  );

  scenario(
    `${format}: workspace and pnpm links`,
    {
      'package.json': { expropriate: { include: ['*.mjs', 'store', 'linked'] } },
      [`packages/linked/${file}`]: basic,
      [`node_modules/.pnpm/store@1/node_modules/store/${file}`]: basic,
    },
    `for (const m of [${get(`linked/${file}`)}, ${get(`store/${file}`)}]) { ${swaps('x')} }`,
    {
      setUp({ link, at }) {
        link('node_modules/linked', at('packages/linked'));
        link('node_modules/store', at('node_modules/.pnpm/store@1/node_modules/store'));
      },
    },
  );

  test(`${format}: Node reports a syntax error itself`, () => {
    const project = createProject({ [file]: 'const x = {\n  a: 1,\n' });
    const head = ({ status, stderr }) => [status, stderr.split('\n    at ')[0]];
    assert.deepEqual(head(project.run([...HOOK, file])), head(project.run([file], OFF)));
    assert.match(project.run([...HOOK, file]).stderr, /SyntaxError/);
  });
}

const [ESM, CJS] = FORMATS;
const PROBE = 'export const probe = () => x;';
for (const [name, source] of Object.entries({
  'an anonymous default export': `const x = 1; export default function () {} ${PROBE}`,
  'string export names': `const x = 1; export { x as 'a b' }; ${PROBE}`,
  'import attributes': `import data from './data.json' with { type: 'json' }; const x = data.n; ${PROBE}`,
  'top-level await': `const x = await Promise.resolve(1); ${PROBE}`,
  'private module, exports and require': `const module = 0, exports = 0, require = 0, x = 1; ${PROBE}`,
  'two export * paths to one name': `export * from './left.mjs'; export * from './right.mjs'; const x = 1; ${PROBE}`,
})) {
  const others = {
    'data.json': { n: 1 },
    'left.mjs': `export * from './base.mjs'; export const clash = 1;`,
    'right.mjs': `export * from './base.mjs'; export const clash = 2;`,
    'base.mjs': 'export const one = 1;',
  };
  sameAndReachable(`module: ${name}`, { 'm.mjs': source, ...others }, ESM.get(), swaps('x'));
}

sameAndReachable(
  'module: export let stays live, and importers see a replacement',
  {
    'm.mjs': 'export let n = 0; export const probe = () => ++n;',
    'user.mjs': `import { n } from './m.mjs'; export const read = () => n;`,
  },
  ESM.get(),
  `const { read } = await import('./user.mjs'); m.probe(); equal(read(), 1); expropriate(m).n = 9; equal(read(), 9);`,
);

sameAndReachable(
  'module: a cycle calls a hoisted function before its body runs',
  {
    'm.mjs': `import { early } from './other.mjs'; console.log('m', early); const x = 1; export function hoisted() { return 'hoisted'; } ${PROBE}`,
    'other.mjs': `import { hoisted } from './m.mjs'; export const early = hoisted(); console.log('other');`,
  },
  ESM.get(),
  swaps('x'),
);

const EXPORT = 'exports.probe = () => x;';
for (const [name, source] of Object.entries({
  'a top-level return': `const x = 1; ${EXPORT}\nif (x) { let x = 5; return }\nconst never = 2;`,
  'a top-level return of a value': `const x = 1; ${EXPORT}\nreturn 1, 2\n;throw x;`,
  'a return that is not taken': `if (!module) return;\nconst x = 1; ${EXPORT}`,
  'a private module': `const x = 1; ${EXPORT} var module = null;`,
  'a private exports': `const x = 1; var exports = module.exports = {}; ${EXPORT}`,
  'a private eval and arguments': `var x = 1, eval = 0, arguments = 0; ${EXPORT}`,
  'a cycle': `const x = 1; exports.hoisted = hoisted; require('./other.cjs'); function hoisted() { return 'hoisted'; } ${EXPORT}`,
})) {
  sameAndReachable(
    `commonjs: ${name}`,
    { 'm.cjs': source, 'other.cjs': `console.log(require('./m.cjs').hoisted());` },
    CJS.get(),
    swaps('x'),
  );
}

sameAndReachable(
  'commonjs: sloppy block functions',
  {
    'm.cjs': `{ function a() { return 1; } function* no() {} } if (true) function b() {} { let c; { function c() {} } } exports.probe = () => a();`,
  },
  CJS.get(),
  `deepEqual(Object.keys(expropriate(m)), ['a', 'b']); expropriate(m).a = () => 2; equal(m.probe(), 2);`,
);

for (const [name, exports] of Object.entries({
  frozen: 'Object.freeze({ a: 1 })',
  sealed: 'Object.seal({ a: 1 })',
  'a function': 'function named() {}',
  'a Proxy': `new Proxy({}, { get: (_, key) => { if (key !== 'probe' && typeof key === 'string') console.log('trap', key); } })`,
})) {
  sameAndReachable(
    `commonjs: module.exports is ${name}`,
    { 'm.cjs': `const x = 1; module.exports = ${exports};` },
    CJS.get(),
    'equal(expropriate(m).x, 1);',
  );
}

for (const exports of ['42', 'null']) {
  sameAndReachable(
    `commonjs: module.exports is ${exports}`,
    { 'm.cjs': `const x = 1; module.exports = ${exports};` },
    CJS.get(),
    `throws(() => expropriate(m), code('BAD_ARGUMENT', /specifier/)); equal(expropriate('./m.cjs').x, 1);`,
  );
}

sameAndReachable(
  'commonjs: module.exports is replaced late',
  { 'm.cjs': `const x = 1; exports.probe = () => { module.exports = { late: true }; };` },
  CJS.get(),
  `m.probe(); const late = require('./m.cjs'); ok(late.late); equal(expropriate(late).x, 1);`,
);

sameAndReachable(
  "commonjs: module.exports is another module's object",
  {
    'm.cjs': `const x = 'mine'; module.exports = require('./other.cjs');`,
    'other.cjs': `const x = 'other';`,
    'index.cjs': `module.exports = require('./lib.cjs');`,
    'lib.cjs': `const x = 'lib';`,
  },
  CJS.get(),
  `throws(() => expropriate(m), code('AMBIGUOUS', /other\\.cjs, .*m\\.cjs/));
  deepEqual([expropriate('./m.cjs').x, expropriate('./other.cjs').x], ['mine', 'other']);
  equal(expropriate(require('./index.cjs')).x, 'lib');`,
);

for (const [name, files, file] of [
  ['an .mjs file with no import or export', {}, 'm.mjs'],
  ['a .js file in a module package', { 'package.json': { type: 'module' } }, 'm.js'],
]) {
  sameAndReachable(
    `require() keeps the format of ${name}`,
    { ...files, [file]: `const x = 1; console.log(typeof module);` },
    CJS.get(`./${file}`),
    'equal(expropriate(m).x, 1);',
  );
}

for (const get of [ESM.get, CJS.get]) {
  sameAndReachable(
    `a .js file of no declared type is detected as ESM, by ${get('./m.js')}`,
    {
      'node_modules/p/m.js': `const x = 1; export default 0; ${PROBE}`,
      'node_modules/p/package.json': {},
      'package.json': { expropriate: { include: ['p'] } },
    },
    get('p/m.js'),
    swaps('x'),
  );
}

scenario(
  'ESM syntax in a CommonJS package is still an error',
  { 'package.json': { type: 'commonjs' }, 'm.js': 'export const a = 1;' },
  `throws(() => require('./m.js'), SyntaxError);`,
  { flags: ['--no-warnings', ...HOOK] },
);

scenario(
  "require('./x') does not start to find x.cjs",
  { 'x.cjs': '' },
  `throws(() => require('./x'), { code: 'MODULE_NOT_FOUND' });`,
);
