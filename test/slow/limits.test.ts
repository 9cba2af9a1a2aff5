// Every entry of the limits page is shown, here or by a test that this file names.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readLcov, REPORTERS } from '../support/coverage';
import { bin, CLI, createProject, HOOK, OFF, ROOT, TOOL_NODE, TOOLS } from '../support/project';
import { assertPassed, JEST_BASE, jestProject } from '../support/runners';
import { assertFinished, script } from '../support/scenario';

const read = (name) => readFileSync(join(ROOT, name), 'utf8');
const shown = [];

/** `phrase` is from the entry, and `words` from the test in `file`. */
const ELSEWHERE = [
  ['no parser can read', 'e2e/handle', 'is over 16 MiB'],
  [
    'If only its compiled form can be read',
    'unit/transform',
    'a source that has marks and does not parse',
  ],
  ['A decorator that the standard', 'unit/dialects', 'decorators that neither grammar takes'],
  ['Svelte has inlined', 'slow/components', 'or Svelte is blamed'],
  ['loaded before the hook', 'e2e/handle', 'came before the hook'],
  ['Before Node 22.15 and 23.5', 'edges/load-graphs', 'or says that this Node cannot'],
  ['Without a source map', 'toolchains/typescript', 'with no source at hand'],
  ['Bun before 1.5', 'slow/other-hosts', 'gets one warning'],
  ['Windows is tested', 'slow/windows', 'drive case, spaces, accents and globs'],
  ['A test may remove or stub', 'e2e/stubbed-builtins', 'a stub that is there for good'],
  ['an ES import cannot be written', 'conformance/expected.ts', 'it needs no mark'],
  ['fails the type check', 'slow/type-resolution', 'A tagged name is unknown until then'],
  ['The warning for [an import', 'e2e/messages', 'hooks on another thread are not asked'],
  ['skips Vue and Svelte components', 'slow/type-resolution', 'it says that it skips components'],
  ['needs the real `eval`', 'e2e/warm', 'with eval replaced for good'],
  ['Making a `const` writable', '../bench/cases.mjs', 'a loop of only constants'],
  ['Node never frees', '../bench/cases.mjs', 'an ESM copy, heap kept'],
  ['In a package, `deep`', 'edges/load-graphs', 'a computed require that has run before'],
  ['`mock.module` and `load`', 'toolchains/runners', 'beside mock.module'],
  ['need a compiler target', 'e2e/outside-formats', 'blamed on its decorators'],
  [
    '`eval`, are not rewritten',
    'e2e/intrusive',
    'with, eval and block functions keep their meaning',
  ],
  [
    "in the tests' own process",
    'toolchains/coverage',
    'a reporter in the same process gets a warning',
  ],
  ['A drop-in with no preload', 'toolchains/rewire', 'it works and warns of the figures'],
  [
    'does not reach an `import()`',
    'conformance/behaviours/copies-esm/effect.js',
    'warns of an import() that it does not reach',
  ],
  ['the imports of WebAssembly', 'e2e/load-own-process', 'warns of WebAssembly'],
  [
    'only the aliases that',
    'conformance/behaviours/copies-esm/effect.js',
    'an alias that the text does not show',
  ],
  ['takes Vue 3 or Svelte 5', 'unit/transform', 'a function that is not known'],
  ["another plugin's file imports as text", 'slow/bun', "a plugin's file imports it as text"],
  ['has the format of its extension', 'slow/bun', 'that of its extension'],
  [
    'chooses the modules of a build',
    'slow/plugin-contracts',
    'a constant that chooses the modules',
  ],
  ['folds constants only in a file', 'slow/plugin-contracts', 'a constant no longer hides'],
  ['only unused code imports', 'slow/plugin-contracts', 'a module that only unused code imports'],
  ['an unused import of a name', 'slow/plugin-contracts', 'an unused import of a missing name'],
  ['takes every absolute path', 'slow/plugin-contracts', 'externals that take every absolute path'],
  ['the column of its name', 'slow/runner-messages', 'and not at its bracket'],
  ['a list of tsconfigs', 'slow/types-unseen', 'given a list of tsconfigs'],
  ['an ES-only package', 'slow/type-layouts', 'With subpath imports the copy needs'],
  ['`--react-compiler`', 'slow/bun', 'the React Compiler knows'],
  ['JavaScript that does not parse', 'slow/deno', 'does not parse rejects'],
  ['a file that another plugin loads', 'slow/bun', "stays that plugin's"],
  ['Bun follows no source map', 'slow/bun', 'a later column'],
  ['In Deno, an ES module that', 'slow/deno', 'an ES module that is required'],
  ['a tagged name of CommonJS', 'slow/deno', 'a tagged name of CommonJS'],
  ['an import of JSON', 'slow/deno', 'an import of JSON'],
  ["Under Deno's `--coverage`", 'slow/deno', 'only for a test that names replaceImports'],
  ['Bun, in every file', 'conformance/expected.ts', 'Bun counts the tail'],
  ['Bun, with imports as JSX tags', 'conformance/expected.ts', 'is read through a function'],
  ['Deno, with TypeScript or JSX', 'slow/deno', 'TypeScript is left out with a warning'],
  ['Angular with Vitest', 'conformance/expected.ts', 'which the bundler drops without us'],
  ['`load` and `mock` throw', 'conformance/expected.ts', 'NEEDS_NODE_LOADER'],
  ['reached by `require()` cannot be copied', 'slow/runner-internals', 'loaded by require'],
  ['room for one `runtime`', 'slow/runner-internals', 'or with another runtime'],
  ['A runner reads a file once', 'slow/runner-internals', 'an edit during the test'],
  ['both imported and required', 'slow/runner-internals', 'imported and required'],
  ["In Vitest's vm pools, a `mock()`", 'slow/runner-internals', 'an earlier require'],
  ['an `import()` in a direct `eval`', 'conformance/expected.ts', 'can make an import() in eval'],
  ['Jest before 30.4 cannot `require`', 'conformance/expected.ts', 'cannot require an ES module'],
  ['cannot wait for a resolver', 'slow/jest-features', 'mock() says where it cannot'],
  ['does not pass a mock of the', 'slow/vitest-features', 'deep is refused only behind'],
  ['a stack frame of an ES copy', 'conformance/expected.ts', "Their stacks go by a module's URL"],
  ['A script with no extension', 'conformance/expected.ts', 'with no extension nothing tells it'],
  ['With a DOM, Vite refuses', 'slow/runner-internals', 'an import that does not resolve'],
  ['matched by a trial write', 'slow/runner-projects', 'no export of its own'],
  ['gives a transformer no query', 'conformance/expected.ts', 'gives the transformer no query'],
  ['behind a mock has no specifier', 'conformance/expected.ts', 'under a URL of its own'],
  ['no stack frame shows who reads', 'slow/bundlers', 'a name that libraries look for'],
  ['with a colliding tag', 'conformance/expected.ts', 'colliding-barrel'],
];

function limit(phrase, check) {
  shown.push(phrase);
  test(`limit: ${phrase}`, check);
}

/** `m` is the first of `files`, imported. */
function shows(
  phrase,
  files,
  body,
  { flags = HOOK, warnings, env, packages, node = TOOL_NODE } = {},
) {
  limit(phrase, () => {
    const head = `const M = './${Object.keys(files)[0]}', m = await import(M);`;
    const project = createProject({ ...files, 'check.mjs': script(head + body) }, packages);
    assertFinished(project.pass([...flags, 'check.mjs'], env, { node }), warnings);
  });
}

const INTRUSIVE = '// @expropriate intrusive\n';
const DEP = { 'dep.mjs': `export const f = () => 'real';` };
const TSX = { flags: ['--import', 'tsx', ...HOOK], packages: ['tsx'] };
const COLUMN = `new Error().stack.split('\\n')[1].split(':').slice(-2).map((each) => parseInt(each))`;

shows(
  'A value that the module has already copied',
  { 'm.mjs': 'const a = 1, used = 1; export const b = a + used, get = () => used;' },
  'replace(m, { a: 2, used: 2 }); equal(m.b, 2);',
  { warnings: [/UNSEEN_WRITE: .* uses 'a'/] },
);
shows(
  'an undo goes to the latest call',
  { 'm.mjs': 'export function make(n) {\n// @expropriate\nlet own = n; return () => own; }' },
  'const first = m.make(1), undo = replace(m, { own: 0 }), second = m.make(2); undo(); deepEqual([first(), second()], [0, 1]);',
);
shows(
  "Inside a class's own body",
  { 'm.mjs': 'class A { static self() { return A; } }' },
  'const { A } = expropriate(m); expropriate(m).A = 1; equal(A.self(), A);',
);
shows(
  'that the module itself assigns',
  {
    'm.mjs': `const a = 1, b = 1; export const set = () => { a = 2; };\nconst c = 1; export const run = (text) => eval(text);`,
  },
  `throws(() => { expropriate(m).a = 2; }, code('READ_ONLY')); throws(m.set, TypeError); equal(m.run('c = 2'), 2);`,
);
shows(
  '`using` declarations',
  { 'm.mts': 'using held = null; enum Kind { A } export const all = [held, Kind];' },
  `for (const name of ['held', 'Kind']) throws(() => { expropriate(m)[name] = 1; }, code('READ_ONLY'));`,
  TSX,
);
shows(
  'named `then`',
  { 'm.mjs': 'function then(resolve) { resolve(7); }' },
  'equal(await expropriate(m), 7);',
);
shows(
  'Under tsx',
  {
    'm.cts': `import * as a from './a.cts'; import './b.cts'; export const wrapper = a;`,
    'a.cts': 'const n = 1; export default n + 1;',
    'b.cts': 'const n = 0; export default n + 2;',
  },
  `throws(() => expropriate(m.wrapper), code('AMBIGUOUS')); equal(expropriate('./a.cts').n, 1);`,
  TSX,
);

limit('`Array.prototype[0]` is read-only', () => {
  const LOCK = 'Object.defineProperty(Array.prototype, 0, { value: 1, writable: false });';
  const project = createProject({
    'empty-hook.cjs': `if (require('node:worker_threads').isMainThread) require('node:module').register('data:text/javascript,');`,
    'tick.cjs': `${LOCK} setTimeout(() => {});`,
    'link.mjs': `${LOCK} await import('./importer.mjs');`,
    'importer.mjs': `import './empty.mjs';`,
    'empty.mjs': '',
  });
  const node20 = { node: join(TOOLS, 'node-20/bin/node') };
  const CRASH = /Cannot assign to read only property '0'/;
  project.pass(['tick.cjs'], OFF, node20);
  assert.match(project.run(['-r', './empty-hook.cjs', 'tick.cjs'], OFF, node20).stderr, CRASH);
  assert.match(project.run(['link.mjs'], OFF, { node: TOOL_NODE }).stderr, CRASH);
});

const BY_HAND = { jest: { ...JEST_BASE, transform: { '\\.js$': 'expropriate/jest' } } };

limit('wrapped by hand', () => {
  const { jest } = jestProject({
    'package.json': BY_HAND,
    'm.js': 'exports.n = 1;',
    'a.test.js': `const real = Map; Map = undefined;
      try { require('./m.js'); } finally { Map = real; } test('it loads', () => {});`,
  });
  assertPassed(jest([], OFF), 1);
  assert.match(jest().output, /Map is not a constructor/);
});

limit("a module's last statement throws", () => {
  const { jest, read } = jestProject({
    'package.json': BY_HAND,
    'm.js': 'if (module) throw new Error();\n// The end.\n',
    'a.test.js': `test('it throws', () => expect(() => require('./m.js')).toThrow());`,
  });
  const branches = (env) => {
    assertPassed(jest(['--coverage', '--coverageProvider=v8'], env), 1);
    return readLcov(read('coverage/lcov.info'))[0].branches;
  };
  assert.deepEqual([branches(OFF), branches({})], ['1/1', '1/2']);
});

limit('so each use of one is rewritten', () => {
  const { jest } = jestProject({
    'package.json': { ...BY_HAND, type: 'module' },
    'm.js': `import { sep } from 'node:path';\n// @expropriate false\nimport { EOL } from 'node:os';\nexport const both = () => sep + EOL;`,
    'a.test.js': `import { both } from './m.js'; test('its text', () => expect(String(both)).toMatch(/=> \\S+_sep\\(\\) \\+ EOL$/));`,
  });
  assertPassed(jest([], { NODE_OPTIONS: '--experimental-vm-modules' }), 1);
});

shows(
  'a few more frames',
  { 'm.mjs': '', 'a.cjs': 'module.exports = new Error().stack;' },
  `match(require('./a.cjs'), /pirates|dist/);`,
);
shows(
  'one non-enumerable global',
  { 'm.mjs': '' },
  `equal(Object.getOwnPropertyDescriptor(globalThis, '__expropriate__').enumerable, false); assert.doesNotMatch(String(require('node:module').register), /getOrInitializeCascadedLoader/);`,
);
shows(
  'Open top-level values live',
  { 'm.mjs': 'const big = {}; export const weak = new WeakRef(big);' },
  'await new Promise(setImmediate); gc(); ok(m.weak.deref());',
  { flags: ['--expose-gc', ...HOOK] },
);
shows(
  'A top-level `return`',
  { 'm.cjs': `return module.exports = ${COLUMN};` },
  'equal(m.default[0], 1); ok(m.default[1] > 25);',
);

shows(
  'If a copy has a computed specifier',
  { 'm.mjs': 'export const get = (name) => import(name);' },
  `ok(await load(M, { mocks: { 'node:os': {} } }));`,
);
shows(
  'process.getBuiltinModule',
  {
    'm.mjs': `export const os = process.getBuiltinModule('module').createRequire(import.meta.url)('os');`,
  },
  `equal((await load(M, { mocks: { os: { EOL: 1 } }, allowUnused: true })).os, require('os'));`,
);
shows(
  'named `module.exports`',
  { 'm.mjs': `export * as dep from './dep.cjs';`, 'dep.cjs': 'exports.a = 1;' },
  `ok('module.exports' in m.dep); ok(!('module.exports' in (await load(M, { mocks: { './dep.cjs': { a: 2 } } })).dep));`,
);
shows(
  'A kept method',
  {
    'm.mjs': `export { default as dep } from './dep.mjs';`,
    'dep.mjs': `export default new (class { #n = 1; f() { return 'real'; } kept() { return this.#n && this.f(); } })();`,
  },
  `const { dep } = await load(M, { mocks: { './dep.mjs': partial({ f: () => 'fake' }) } }); deepEqual([dep.f(), dep.kept()], ['fake', 'real']);`,
);
shows(
  '`auto` reads',
  {
    'm.mjs': `export * from './dep.mjs';`,
    'dep.mjs': 'export let n = 1, box = { n }; export const add = () => { box = { n: ++n }; };',
  },
  `const copy = await load(M, { mocks: { './dep.mjs': auto((fn) => fn) } }); copy.add(); deepEqual([copy.n, copy.box.n], [2, 1]);`,
);
shows(
  'After a `mock()` is undone',
  { ...DEP, 'held.mjs': `export { f } from './dep.mjs'; export const { url } = import.meta;` },
  `const undo = mock(M, { f: () => 'fake' }, { imports: true }); await import('./held.mjs'); undo();
  const again = await import('./held.mjs'); equal(again.f(), 'real'); match(again.url, /\\?/); equal(require('./held.mjs').f(), 'fake');`,
  { warnings: [/UNDONE_MOCK_HELD: require\(\) gave .*held\.mjs/] },
);
shows(
  'an installed package that was loaded before it',
  {
    'm.cjs': `exports.eol = require('lib').eol;`,
    'late.cjs': `exports.eol = () => require('node:os').EOL;`,
    'node_modules/lib/index.js': `const os = require('node:os'); exports.eol = () => os.EOL;`,
  },
  `mock('node:os', { EOL: 'fake' }); deepEqual([m.eol(), require('./late.cjs').eol()], ['\\n', 'fake']);`,
);
shows(
  'plain CommonJS destructures',
  {
    'm.cjs': `const { f } = require('./dep.cjs'); exports.f = f;`,
    'dep.cjs': 'exports.f = () => 1;',
  },
  `equal(loadSync(M, { mocks: { './dep.cjs': { typo() {} } } }).f, undefined);`,
);
shows(
  '`globals` shadows bare names',
  {
    'm.mjs':
      'export const both = [typeof Date, typeof globalThis.Date], set = () => { Date = 2; };',
  },
  `const copy = await load(M, { globals: { Date: 1 } }); deepEqual(copy.both, ['number', 'function']); throws(copy.set, TypeError);`,
);
shows(
  'a namespace import cannot',
  {
    'm.mjs': `import * as dep from './dep.mjs'; import { f } from './dep.mjs'; () => f();`,
    ...DEP,
  },
  `const inside = expropriate(await load(M, { mocks: { './dep.mjs': { f() {} } } })); inside.f = 1; throws(() => { inside.dep = {}; }, code('READ_ONLY'));`,
);
shows(
  'keys resolve as `require.resolve` does',
  { 'm.cjs': `exports.get = () => require('#alias');` },
  `require('node:module').registerHooks({ resolve: (name, context, next) => next(name === '#alias' ? 'node:os' : name, context) });
  equal(m.get(), require('os')); throws(() => loadSync(M, { mocks: { os: {} } }), code('UNUSED_MOCK'));
  equal(loadSync(M, { mocks: { '#alias': 1 } }).get(), 1);`,
  { node: join(TOOLS, 'node-22/bin/node') },
);
shows(
  'Mocks do not reach workers',
  {
    'm.mjs': '',
    'worker.cjs': `require('worker_threads').parentPort.postMessage(require('os').EOL);`,
  },
  `mock('os', { EOL: 1 }, { allowUnused: true }); equal(require('os').EOL, 1);
  deepEqual(await require('events').once(new (require('worker_threads').Worker)('./worker.cjs'), 'message'), ['\\n']);`,
);
shows(
  'With `replace`, columns',
  {
    'm.mjs': `import { early } from './other.mjs'; const a = 1; export const at = ${COLUMN}; export function f() { return 'real'; } export { early };`,
    'other.mjs': `import { f } from './m.mjs'; export const early = f();`,
  },
  `const copy = await load(M, { replace: { a: 2, f: () => 'fake' } }); equal(copy.at[0], m.at[0]); ok(copy.at[1] > m.at[1]); deepEqual([copy.early, copy.f()], ['real', 'fake']);`,
);

shows(
  '`toString()` shows',
  { 'm.mjs': `${INTRUSIVE}export const now = () => Date.now();` },
  `throws(() => (0, eval)(String(m.now))(), ReferenceError);`,
);
shows(
  'may show a generated name',
  { 'm.mjs': `${INTRUSIVE}import { sep } from 'node:path'; export const call = () => sep();` },
  'throws(m.call, ({ message }) => !message.startsWith("sep "));',
);
shows(
  'A re-export',
  {
    'm.mjs': `${INTRUSIVE}import { f } from './dep.mjs'; export { f }; export const call = () => f();`,
    ...DEP,
  },
  `expropriate(m).f = () => 'fake'; deepEqual([m.call(), m.f()], ['fake', 'real']);`,
);
shows(
  'two aliases in one `import`',
  {
    'm.cts': `${INTRUSIVE}import { sep as a, sep as b } from 'node:path'; export const both = () => [a, b];`,
  },
  'const own = require(M); expropriate(own).a = 1; deepEqual(own.both(), [1, 1]);',
  TSX,
);

function measured(files, tool, flags = HOOK, env = {}) {
  const project = createProject(files);
  return [
    REPORTERS[tool](project, flags, ['on.mjs'], env),
    REPORTERS[tool](
      project,
      flags.filter((each) => !HOOK.includes(each)),
      ['off.mjs'],
      OFF,
    ),
  ];
}
const loading = (options) =>
  `import { load } from 'expropriate'; const m = await load('./m.mjs', ${options});`;
const BRANCHING = 'export function pick(n) {\n  if (n) return 1;\n  return 2;\n}\n';

limit('Branch totals can differ', () => {
  const [
    {
      rows: [on],
    },
    {
      rows: [off],
    },
  ] = measured(
    {
      'm.mjs': BRANCHING,
      'off.mjs': `import { pick } from './m.mjs'; pick(0); pick(1);`,
      'on.mjs': `${loading('{}')} m.pick(1); (await load('./m.mjs')).pick(0);`,
    },
    'c8',
  );
  assert.deepEqual([on.lines, on.functions], [off.lines, off.functions]);
});
limit('An initialiser that did not run', () => {
  const [
    {
      rows: [on],
    },
    {
      rows: [off],
    },
  ] = measured(
    {
      'm.mjs': 'export const a = Math.abs(1);\n',
      'off.mjs': `import './m.mjs';`,
      'on.mjs': loading('{ replace: { a: 2 } }'),
    },
    'c8',
  );
  assert.deepEqual([on.branches, off.branches], ['1/2', '1/1']);
});
limit('A worker that is terminated', () => {
  const main = `import { Worker } from 'node:worker_threads'; const worker = new Worker('./m.mjs'); worker.on('message', () => worker.terminate());`;
  const text = `${INTRUSIVE}import { parentPort as p } from 'node:worker_threads';\n${'p; '.repeat(9)}\nfunction never() {\n  return 1;\n}\n${'p;\n'.repeat(30)}p.postMessage(1); setInterval(Date, 99);\n`;
  const [on, off] = measured({ 'm.mjs': text, 'on.mjs': main, 'off.mjs': main }, 'c8');
  assert.notDeepEqual(on.rows, off.rows);
});
limit('`--disallow-code-generation-from-strings`', () => {
  const main = `import './m.mjs';`;
  const [on, off] = measured({ 'm.mjs': BRANCHING, 'on.mjs': main, 'off.mjs': main }, 'node', [
    '--disallow-code-generation-from-strings',
    ...HOOK,
  ]);
  assert.deepEqual([on.rows[0].functions, off.rows[0].functions], ['1/2', '0/1']);
  assert.match(on.stderr, /INEXACT_COVERAGE/);
});
shows('ESM copies with no preload', { 'm.mjs': BRANCHING }, 'await load(M);', {
  flags: [],
  env: { NODE_V8_COVERAGE: 'raw' },
  warnings: [/INEXACT_COVERAGE/],
});

/** Each line of `body` compiles, but for those after `@ts-expect-error`. */
function types(phrase, files, body) {
  limit(phrase, () => {
    const project = createProject({
      ...files,
      'a.ts': `import { expropriate } from 'expropriate'; import * as m from './m';\n${body}`,
      'tsconfig.json': {
        compilerOptions: { strict: true, noEmit: true, module: 'nodenext', types: [] },
        include: ['*.ts', '.expropriate/**/*'],
      },
    });
    project.pass([CLI, 'types'], OFF);
    project.pass([bin('typescript-7', 'tsc')], OFF);
  });
}
const REFUSED = '\n// @ts-expect-error\n';
types(
  'are loosely typed',
  {
    'm.ts':
      'export class A { #n = 1; }\nexport function f() {\n// @expropriate\nlet inner = 1; return inner; }',
  },
  `expropriate(new m.A())['#n'] = 'a'; expropriate(m).inner = 'a'; expropriate('./m').anything;`,
);
types(
  'recognised by the type of its exports',
  {
    'm.ts': 'export const go = () => 1;',
    'twin.ts': 'const TWIN = 1; export const go = () => 1;',
    'none.ts': 'export {};',
  },
  `import * as none from './none'; expropriate(none).anything; expropriate(m).TWIN; ${REFUSED}expropriate(m).anything;`,
);
types(
  'assigns `module.exports` whole',
  { 'm.ts': 'export {};', 'whole.ts': '// @expropriate\nconst N = 1;\nexport = { go: () => N };' },
  `import whole = require('./whole'); expropriate(whole).N = 2; ${REFUSED}whole.N;`,
);
types(
  'a type of its own',
  {
    'm.ts':
      '// @expropriate\nclass Own { #n = 1; }\nexport class Real { #n = 1; }\nexport const use = (a: Real, b?: Own) => [a, b];',
  },
  `m.use(new (expropriate(m).Real)()); ${REFUSED}m.use(new m.Real(), new m.Own());`,
);

test('the page has no entry without a test, and no test without an entry', () => {
  const entries = read('docs/limits.md')
    .split('## Costs')[0]
    .replace(/\n {2}/g, ' ')
    .split('\n')
    .filter((line) => /^(?:- |\| (?!Case|-))/.test(line));
  const phrases = [...shown, ...ELSEWHERE.map(([phrase]) => phrase)];
  assert.deepEqual(
    entries.filter((entry) => !phrases.some((phrase) => entry.includes(phrase))),
    [],
  );
  assert.deepEqual(
    phrases.filter((phrase) => !entries.some((entry) => entry.includes(phrase))),
    [],
  );
  for (const [, file, words] of ELSEWHERE) {
    assert.ok(
      read(join('test', file.includes('.') ? file : `${file}.test.ts`)).includes(words),
      `${file}: ${words}`,
    );
  }
});
