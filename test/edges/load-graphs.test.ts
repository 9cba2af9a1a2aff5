// What is particular to one module system, and graphs that mix them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, node } from '../support/project';
import { scenario } from '../support/scenario';

const FAKE = `const fake = { mocks: { './leaf.cjs': { value: 'fake' } }, deep: true };`;
const LEAF = { 'leaf.cjs': `exports.value = 'real';` };

scenario(
  'ESM checks names on both sides of a mock',
  {
    'm.mjs': `import main, { a, b } from './dep.mjs';`,
    'dep.mjs': `export * from './more.mjs'; export const a = 1; export default 0; throw new Error('ran');`,
    'more.mjs': 'export const b = 2;',
  },
  `const using = (mock) => load('./m.mjs', { mocks: { './dep.mjs': mock } });
  await using({ default: 0, a: 0, b: 0 });
  await rejects(using({ default: 0, a: 0 }), code('MISSING_EXPORT', /m\\.mjs imports 'b' from '\\.\\/dep\\.mjs'.*partial\\(\\)/));
  await rejects(using({ a: 0, b: 0 }), code('MISSING_EXPORT', /'default'/));
  await using({ default: 0, a: 0, b: 0, c: 0 });
  await rejects(using({ default: 0, a: 0, B: 0 }), code('UNKNOWN_EXPORT', /'B'/));
  await rejects(using({ c: 0 }), code('UNKNOWN_EXPORT', /'c'/));
  throws(() => loadSync('./m.mjs'), code('CANNOT_COPY', /await load/));`,
);

scenario(
  'export names that look like code stay text',
  { 'm.mjs': `export * from 'ghost';` },
  `const name = '"};globalThis.ran=1;//\\n';
  equal((await load('./m.mjs', { mocks: { ghost: virtual({ [name]: 1 }) } }))[name], 1); equal(globalThis.ran, undefined);`,
);

scenario(
  'a partial mock keeps export let live',
  {
    'm.mjs': `export * from './dep.mjs';`,
    'dep.mjs': 'export let n = 0; export const bump = () => n++; export const other = 1;',
  },
  `const copy = await load('./m.mjs', { mocks: { './dep.mjs': partial({ other: 2 }) } }); copy.bump(); deepEqual([copy.n, copy.other], [1, 2]);`,
);

scenario(
  'an import that is not mocked cannot be written on a copy',
  { 'm.mjs': `import { sep } from 'node:path';` },
  `const inside = expropriate(await load('./m.mjs')); throws(() => { inside.sep = 1; }, code('READ_ONLY'));`,
);

scenario(
  'an ESM copy keeps its mocks through createRequire',
  {
    ...LEAF,
    'm.mjs': `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url); export const read = () => require('./leaf.cjs').value;`,
  },
  `${FAKE} equal((await load('./m.mjs', { mocks: fake.mocks })).read(), 'fake'); equal((await load('./m.mjs')).read(), 'real');`,
);

scenario(
  'deep goes from ESM through CommonJS, also in node_modules',
  {
    ...LEAF,
    'm.mjs': `export * from './middle.cjs'; export { platform } from 'pkg';`,
    'middle.cjs': `globalThis.runs = (globalThis.runs ?? 0) + 1; exports.value = require('./leaf.cjs').value;`,
    'node_modules/pkg/index.js': `module.exports = require('./inner');`,
    'node_modules/pkg/inner.js': `exports.platform = require('os').platform();`,
  },
  `${FAKE} fake.mocks.os = { platform: () => 'plan9' };
  deepEqual({ ...(await load('./m.mjs', fake)) }, { value: 'fake', platform: 'plan9' }); equal(runs, 1);`,
);

scenario(
  'deep goes from CommonJS through import() of ESM',
  {
    ...LEAF,
    'm.cjs': `exports.read = async () => (await import('./middle.mjs')).value;`,
    'middle.mjs': `export { value } from './leaf.cjs';`,
  },
  `${FAKE} equal(await loadSync('./m.cjs', fake).read(), 'fake'); equal(await (await load('./m.cjs', fake)).read(), 'fake');`,
);

scenario(
  'deep goes through require() of ESM, or says that this Node cannot',
  {
    ...LEAF,
    'm.cjs': `exports.value = require('./middle.mjs').value;`,
    'middle.mjs': `export { value } from './leaf.cjs';`,
  },
  `${FAKE} ${node.soundSyncHooks ? `equal(loadSync('./m.cjs', fake).value, 'fake'); equal(require('./m.cjs').value, 'real');` : `throws(() => loadSync('./m.cjs', fake), code('CANNOT_COPY', /middle\\.mjs.*require\\(\\)/));`}`,
  { format: 'commonjs' },
);

scenario(
  'globals reach an ES module that a copy requires',
  {
    'm.cjs': `exports.value = require('./middle.mjs').value;`,
    'middle.mjs': 'export const value = VERSION;',
  },
  `equal(loadSync('./m.cjs', { deep: true, globals: { VERSION: 3 } }).value, 3);`,
  { format: 'commonjs', skip: !node.soundSyncHooks && 'this Node cannot copy ESM under require()' },
);

scenario(
  'deep follows a cycle, in which a hoisted function already sees its globals',
  {
    ...LEAF,
    'm.mjs': `export { early, value } from './other.mjs'; export function hoisted() { return VERSION; }`,
    'other.mjs': `import { hoisted } from './m.mjs'; export { value } from './leaf.cjs'; export const early = hoisted();`,
  },
  `${FAKE} const copy = await load('./m.mjs', { ...fake, globals: { VERSION: 3 } }); deepEqual([copy.early, copy.value], [3, 'fake']);`,
);

scenario(
  'deep follows a computed require that has run before',
  {
    ...LEAF,
    'm.cjs': `module.exports = require('./middle.cjs');`,
    'middle.cjs': `exports.value = require('./leaf' + '.cjs').value;`,
  },
  `${FAKE} require('./m.cjs'); equal(loadSync('./m.cjs', fake).value, 'fake');`,
);

scenario(
  'a native addon is never loaded twice',
  {
    ...LEAF,
    'addon.node': '',
    'm.cjs': `exports.addon = require('./addon.node'); require('./leaf.cjs');`,
  },
  `${FAKE} let opened = 0; process.dlopen = () => opened++;
  equal(loadSync('./m.cjs', fake).addon, loadSync('./m.cjs', fake).addon); equal(opened, 1);
  throws(() => loadSync('./addon.node'), code('CANNOT_COPY', /addon/));`,
);

scenario(
  'mock() reaches every require, and what took it leaves the cache with it',
  {
    ...LEAF,
    'm.cjs': `exports.value = require('./middle.cjs').value;`,
    'middle.cjs': `exports.value = require('./leaf.cjs').value; require('./plain.cjs');`,
    'plain.cjs': '',
  },
  `const load0 = require('node:module')._load; const undo = mock('./leaf.cjs', { value: 'fake' });
  deepEqual([require('./middle.cjs').value, require('./m.cjs').value], ['fake', 'fake']);
  const plain = require('./plain.cjs');
  const byTheTest = { allowUnused: true };
  const inner = mock('./leaf.cjs', { value: 'inner' }, byTheTest); equal(require('./leaf.cjs').value, 'inner'); inner();
  equal(require('./leaf.cjs').value, 'fake');
  undo[Symbol.dispose]();
  equal(require('./m.cjs').value, 'real'); equal(require('./plain.cjs'), plain); equal(require('node:module')._load, load0);
  mock('ghost', virtual(1), byTheTest); mock('os', missing(), byTheTest);
  equal(require('ghost'), 1); throws(() => require('node:os'), { code: 'MODULE_NOT_FOUND' });
  throws(() => mock('./absent.js', {}), code('UNRESOLVED'));
  restoreAll(); throws(() => require('ghost'), { code: 'MODULE_NOT_FOUND' });
  mock('./plain.cjs', {})(); mock('./m.cjs', {})();`,
  {
    format: 'commonjs',
    warnings: [
      /LATE_MOCK: mock\('\.\/leaf\.cjs'\).*middle\.cjs/,
      /LATE_MOCK: mock\('\.\/plain\.cjs'\).*middle\.cjs/,
      /UNUSED_MOCK: mock\('\.\/m\.cjs'\)/,
    ],
  },
);

scenario(
  '10,000 CommonJS copies leave the heap flat',
  {
    ...LEAF,
    'm.cjs': `const big = new Array(1000).fill(require('./leaf.cjs').value); require('node:os'); exports.read = () => [big, VERSION];`,
  },
  `const heapAfter = async (count) => {
    for (let i = 0; i < count; i++) loadSync('./m.cjs', { mocks: { './leaf.cjs': { value: i } }, globals: i % 2 ? { VERSION: i } : {} });
    for (let i = 0; i < 3; i++) { await new Promise(setImmediate); gc(); }
    return process.memoryUsage().heapUsed;
  };
  let before = await heapAfter(6000); // Optimised code piles up at first.
  const children = module.children.length, bytesPerCopy = [];
  for (let batch = 0; batch < 5; batch++) {
    const after = await heapAfter(2000);
    bytesPerCopy.push((after - before) / 2000); before = after;
  }
  // A leak grows in every batch. The heap also takes single steps of up to a megabyte.
  ok(bytesPerCopy.toSorted((a, b) => a - b)[2] < 100, bytesPerCopy + ' bytes'); equal(module.children.length, children);`,
  { format: 'commonjs', flags: ['--expose-gc', ...HOOK] },
);

scenario(
  'copies need the switch but no preload',
  {
    ...LEAF,
    'm.mjs': `export { value } from './leaf.cjs'; const x = 1;`,
    'm.cjs': `exports.value = require('./leaf.cjs').value; const x = 1;`,
  },
  `${FAKE} for (const copy of [loadSync('./m.cjs', fake), await load('./m.mjs', fake)]) deepEqual([copy.value, expropriate(copy).x], ['fake', 1]);
  const shared = await import('./m.mjs'); throws(() => expropriate(shared), code('OUT_OF_REACH', /--import/));`,
  { flags: [] },
);

for (const order of [
  ['./alias.mjs', 'expropriate/register'],
  ['expropriate/register', './alias.mjs'],
]) {
  scenario(
    `another loader's aliases and sources hold, in the order ${order.join(', ')}`,
    {
      'alias.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
      'hooks.mjs': `const own = 1;
        export const resolve = (specifier, context, next) => specifier === '@db' ? { url: new URL('./db.mjs', import.meta.url).href, shortCircuit: true } : next(specifier, context);
        export async function load(url, context, next) {
          const loaded = await next(url, context);
          return url.endsWith('/m.mjs') ? { ...loaded, source: String(loaded.source).replace('PLACEHOLDER', own) } : loaded;
        }`,
      'db.mjs': `export const value = 'real';`,
      'm.mjs': `export { value } from '@db';\n// @expropriate\nconst x = PLACEHOLDER;`,
    },
    `import * as shared from './m.mjs'; deepEqual([shared.value, shared.x, expropriate(shared).x], ['real', 1, 1]);
    for (const key of ['@db', './db.mjs']) deepEqual({ ...(await load('./m.mjs', { mocks: { [key]: { value: 'fake' } } })) }, { value: 'fake', x: 1 });`,
    // Node 26 deprecates the other loader's call of register().
    {
      flags: [
        ...(node.major >= 26 ? ['--no-deprecation'] : []),
        ...order.flatMap((each) => ['--import', each]),
      ],
    },
  );
}

test('a file is transformed for its first copy, and not again', () => {
  const project = createProject({
    'm.mjs': 'export const a = 1;',
    'm.cjs': 'exports.a = 1;',
    'main.mjs': `import { load } from 'expropriate';
      for (let n = 0; n < 20; n++) for (const file of ['./m.mjs', './m.cjs']) await load(file);`,
  });
  const { stderr } = project.pass([...HOOK, 'main.mjs'], { EXPROPRIATE_DEBUG: 'true' });
  assert.deepEqual(stderr.match(/(?<=transformed .*\/)m\..js/g), ['m.mjs', 'm.cjs']);
});
