// How a copy runs, in the forms that are rarely used.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import Module from 'node:module';
import { test } from 'node:test';
import { auto, lazy, loadSync, mock, mocksOf, partial } from 'expropriate';
import { capabilities, code, compiled, folderOf, takeWarnings } from './support.mjs';

const fake = () => 'fake';
/** V8 reads this, and our parser runs out of stack. */
const TOO_DEEP = `let n = 0; ${'n+'.repeat(200_000)}1;`;
const NO_SYNC_HOOKS = !capabilities.soundSyncHooks && 'this Node cannot copy a required ES module';

test("a copy's require refuses what is no string, as Node's does", () => {
  const folder = folderOf({ 'm.cjs': 'require(1);' });
  assert.throws(() => folder.loadSync('m.cjs'), { code: 'ERR_INVALID_ARG_TYPE' });
});

test('a copy may export a primitive, and __dirname may be given as a global', () => {
  const folder = folderOf({ 'm.cjs': 'module.exports = __dirname;' });
  assert.equal(folder.loadSync('m.cjs', { globals: { __dirname: '/fake' } }), '/fake');
});

test('a builtin cannot be copied', () => {
  assert.throws(() => loadSync('node:fs'), code('CANNOT_COPY', /not a JavaScript/));
});

test('a copy with a source map reports its own syntax error', (t) => {
  process.setSourceMapsEnabled(true);
  t.after(() => process.setSourceMapsEnabled(false));
  const folder = folderOf({ 'm.cjs': `const const;\n//# source${'MappingURL'}=m.map` });
  assert.throws(() => folder.loadSync('m.cjs'), SyntaxError);
});

test('a rewired module imports the shared instance, and may assign to a shadowed global', async () => {
  const folder = folderOf({
    'dep.mjs': 'export const n = 1;',
    'm.cjs': `exports.get = () => import('./dep.mjs'); exports.set = () => { shadowed = 2; };`,
  });
  const copy = folder.require('expropriate/rewire')('./m.cjs');
  assert.equal(await copy.get(), await folder.import('dep.mjs'));

  copy.__set__('shadowed', 1);
  copy.set();
  assert.deepEqual([copy.__get__('shadowed'), globalThis.shadowed], [2, undefined]);
});

test('an import made by Function(), without new, gets the mock', async () => {
  const folder = folderOf({
    'dep.mjs': 'export const n = 1;',
    'm.cjs': `exports.get = Function('return import("./dep.mjs")');`,
  });
  const copy = await folder.load('m.cjs', { mocks: { './dep.mjs': { n: 2 } } });
  assert.equal((await copy.get()).n, 2);
});

test('an import through an indirect eval warns that mocks may miss it', async () => {
  const folder = folderOf({
    'dep.mjs': 'export const n = 1;',
    'm.mjs': `export const get = () => (0, eval)('import("./dep.mjs")');`,
  });
  await folder.load('m.mjs', { mocks: { './dep.mjs': { n: 2 } } });
  assert.match(takeWarnings(), /OPAQUE_MODULE.*indirect eval/);
});

test('a required copy of an ES module is what Node makes of it', { skip: NO_SYNC_HOOKS }, () => {
  const folder = folderOf({
    'main.mjs': 'export default 1;',
    'flagged.mjs': 'export default 1; export const __esModule = false;',
    'whole.mjs': `const n = 2; export { n as 'module.exports' };`,
    'm.cjs': `module.exports = [require('./main.mjs'), require('./main.mjs'), require('./flagged.mjs'), require('./whole.mjs')];`,
  });
  const summary = ([main, again, flagged, whole]) => [
    { ...main },
    main === again,
    flagged.__esModule,
    whole,
  ];
  const copy = folder.loadSync('m.cjs', { fresh: true });
  assert.deepEqual(summary(copy), summary(folder.require('./m.cjs')));
  assert.notEqual(copy[2], folder.require('./flagged.mjs'));
});

test('a required ES module that only leads back to the copy is no obstacle on any Node', () => {
  const folder = folderOf({
    'back.mjs': `export const n = 1, later = () => import('./m.cjs');`,
    'm.cjs': `exports.n = require('./back.mjs').n;`,
  });
  assert.equal(folder.loadSync('m.cjs').n, 1);
});

test('a default that the real module goes on changing stays live under partial', async () => {
  const folder = folderOf({
    'dep.mjs': 'let n = 0; export { n as default }; export const up = () => ++n, other = 1;',
    'm.mjs': `import n, { up } from './dep.mjs'; export const run = () => (up(), n);`,
  });
  const copy = await folder.load('m.mjs', { mocks: { './dep.mjs': partial({ other: 2 }) } });
  assert.equal(copy.run(), 1);

  mocksOf(copy)['./dep.mjs'].added = 1;
  assert.equal(mocksOf(copy)['./dep.mjs'].added, 1);
});

test('auto of the copy itself, in a cycle, gets the exports once they exist', async () => {
  const folder = folderOf({
    'user.mjs': `import { run } from './m.mjs'; export const read = () => run();`,
    'm.mjs': `export { read } from './user.mjs'; export const run = () => 'real';`,
  });
  const mocks = { './m.mjs': auto(() => fake) };
  assert.equal((await folder.load('m.mjs', { deep: true, mocks })).read(), 'fake');
});

test('a name that is imported and that a helper lacks is an error', async () => {
  const folder = folderOf({
    'dep.mjs': 'export const a = 1;',
    'dep.cjs': 'exports.a = 1;',
    'm.mjs': `import { b } from './dep.mjs';`,
    'n.mjs': `import { b } from './dep.cjs';`,
  });
  const lacking = code('MISSING_EXPORT', /imports 'b'/);
  await assert.rejects(folder.load('m.mjs', { mocks: { './dep.mjs': partial({}) } }), lacking);
  await assert.rejects(folder.load('n.mjs', { mocks: { './dep.cjs': partial({}) } }), lacking);
});

test("import() of a Proxy mock gives the real module's names, and any other", async () => {
  const folder = folderOf({
    'dep.mjs': 'export const a = 1;',
    'm.mjs': `export const get = (name) => import(name);`,
  });
  const any = new Proxy(
    {},
    { get: (_, name) => (name === 'then' ? undefined : `fake ${String(name)}`) },
  );
  const copy = await folder.load('m.mjs', { mocks: { './dep.mjs': any } });
  const { a, b } = await copy.get('./dep.mjs');
  assert.deepEqual([a, b], ['fake a', 'fake b']);
});

test('two copies that ask at once call an asynchronous factory once', async () => {
  const folder = folderOf({ 'dep.cjs': '', 'm.mjs': `export { n } from './dep.cjs';` });
  let calls = 0;
  mock(
    folder.at('dep.cjs'),
    lazy(async () => ({ n: ++calls })),
  );
  const copies = await Promise.all([folder.load('m.mjs'), folder.load('m.mjs')]);
  assert.deepEqual(
    copies.map(({ n }) => n),
    [1, 1],
  );
});

test('a mock() that stands on a copy is made for that load alone', async () => {
  const folder = folderOf({
    'low.cjs': `exports.name = 'real';`,
    'mid.cjs': `exports.name = require('./low.cjs').name; exports.other = () => {};`,
    'm.cjs': `exports.name = require('./mid.cjs').name; require('./mid.cjs');`,
  });
  mock(folder.at('mid.cjs'), partial({ other: fake }));
  const nameWith = (name) =>
    folder.loadSync('m.cjs', { deep: true, mocks: { './low.cjs': { name } } }).name;
  assert.deepEqual([nameWith('first'), nameWith('second')], ['first', 'second']);
});

test('mock() gives compiled code its default, and leaves a missing module missing', () => {
  const folder = folderOf({
    'dep.cjs': '',
    'm.cjs': compiled(`import main from './dep.cjs'; export const read = () => main;`),
  });
  mock(folder.at('dep.cjs'), { default: 'fake' });
  assert.equal(folder.require('./m.cjs').read(), 'fake');
  assert.throws(() => folder.require('./absent.cjs'), { code: 'MODULE_NOT_FOUND' });
});

test('mock() answers a require from a file that is not on disk', () => {
  const folder = folderOf({ 'dep.cjs': '' });
  class Client {}
  const client = new Client();
  mock(folder.at('dep.cjs'), client);
  assert.equal(folder.require('./dep.cjs'), client);
});

test('a wrapper that was put around ours stays when the mock ends, and a later mock still works', (t) => {
  const folder = folderOf({ 'dep.cjs': `module.exports = 'real';` });
  const undo = mock(folder.at('dep.cjs'), 'first', { allowUnused: true });
  const wrapper = t.mock.method(Module, '_load');
  undo();
  assert.equal(folder.require('./dep.cjs'), 'real');
  assert.ok(wrapper.mock.callCount() > 0);

  mock(folder.at('dep.cjs'), 'second');
  assert.equal(folder.require('./dep.cjs'), 'second');
});

test('through auto, the names of a barrel that cannot all be read are not passed on', async () => {
  const folder = folderOf({
    'dep.mjs': `export * from './deep.mjs'; export const a = () => 1;`,
    'deep.mjs': `export const hidden = () => 1; ${TOO_DEEP}`,
    'm.mjs': `export * as dep from './dep.mjs';`,
  });
  const { dep } = await folder.load('m.mjs', { mocks: { './dep.mjs': auto(() => fake) } });
  assert.deepEqual([dep.a(), dep.hidden], ['fake', undefined]);
});

test('a CommonJS file that the parser cannot read still gets its mocks', () => {
  const folder = folderOf({ 'm.cjs': `exports.os = require('node:os'); ${TOO_DEEP}` });
  const os = new (class {})();
  assert.equal(folder.loadSync('m.cjs', { mocks: { os } }).os, os);
});

test('a function made from text may speak of an import and make none', async () => {
  const folder = folderOf({
    'm.cjs': `exports.word = Function('return "import"'); exports.get = () => eval('import("os")');`,
  });
  assert.equal((await folder.load('m.cjs')).word(), 'import');
});

test('rewire shadows a function of a file that is gone by then', () => {
  const folder = folderOf({ 'm.cjs': 'exports.run = () => helper();' });
  const copy = folder.require('expropriate/rewire')('./m.cjs');
  fs.rmSync(folder.at('m.cjs'));
  copy.__set__('helper', fake);
  assert.equal(copy.run(), 'fake');
});

test('two barrels that pass a partial mock on agree on the real bindings', async () => {
  const folder = folderOf({
    'dep.mjs': 'export const a = 1, b = 2;',
    'one.mjs': `export * from './dep.mjs';`,
    'two.mjs': `export * from './dep.mjs';`,
    'm.mjs': `export * from './one.mjs'; export * from './two.mjs';`,
  });
  const copy = await folder.load('m.mjs', {
    deep: true,
    mocks: { './dep.mjs': partial({ a: 5 }) },
  });
  assert.deepEqual({ ...copy }, { a: 5, b: 2 });
});

test('partial lists the names of a file that a require hook compiles to CommonJS', async (t) => {
  const folder = folderOf({
    'dep.cjs': 'export const a = 1, b = 2;',
    'm.mjs': `export * from './dep.cjs'; import 'node:os';`,
  });
  folder.require.extensions['.cjs'] = (module, file) =>
    module._compile(compiled(fs.readFileSync(file, 'utf8')), file);
  t.after(() => delete folder.require.extensions['.cjs']);

  const mocks = { './dep.cjs': partial({ a: 5 }) };
  assert.deepEqual({ ...(await folder.load('m.mjs', { fresh: true, mocks })) }, { a: 5, b: 2 });
});
