import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expropriate, partial, replace, restoreAll } from 'expropriate';
import { code, compiled, folderOf, takeWarnings } from './support.mjs';

const requiring = (text) => folderOf({ 'm.cjs': text }).require('./m.cjs');

test('a handle cannot be frozen, and gives its values to whoever prints it', () => {
  const inside = expropriate(requiring('const a = 1;'));
  assert.throws(() => Object.preventExtensions(inside), TypeError);
  assert.deepEqual(inside[inspect.custom](), { a: 1 });
});

test('a wrong name is an error even with no stack to look at', (t) => {
  const inside = expropriate(requiring('const a = 1;'));
  const { stackTraceLimit } = Error;
  t.after(() => (Error.stackTraceLimit = stackTraceLimit));
  Error.stackTraceLimit = 0;
  assert.throws(() => inside.b, code('NO_BINDING'));
});

test('an undo that throws does not stop the others', () => {
  const m = requiring(`// @expropriate intrusive
    let a = 1; exports.read = () => a;
    exports.box = new (class { get #n() { return 1; } set #n(n) { if (n === 1) throw new Error('refused'); } })();`);
  replace(m, { a: 2 });
  replace(m.box, { '#n': 2 });
  assert.throws(restoreAll, /refused/);
  assert.equal(expropriate(m).a, 1);
});

test('an object that only inherits from a class has none of its members', () => {
  const { Box } = requiring('// @expropriate intrusive\nexports.Box = class { #n = 1; };');
  assert.throws(() => expropriate(Object.create(Box.prototype)), code('OUT_OF_REACH'));
});

test('a wrapper of exports is taken for them only if it adds nothing', () => {
  const m = requiring('const a = 1;');
  assert.equal(expropriate({ default: m, unset: undefined }).a, 1);
  assert.throws(() => expropriate({ default: m, more: 1 }), code('OUT_OF_REACH'));
});

test('of several instances with the same exports, the newest is meant', () => {
  const folder = folderOf({
    'shared.json': '{}',
    'm.cjs': `const run = ++globalThis.runs; module.exports = require('./shared.json');`,
    'index.cjs': `module.exports = require('./shared.json');`,
  });
  const reload = (name) => {
    delete folder.require.cache[folder.at(name)];
    return folder.require(`./${name}`);
  };
  globalThis.runs = 0;
  const [exports] = ['m.cjs', 'm.cjs', 'index.cjs', 'm.cjs'].map(reload);
  assert.equal(expropriate(exports).run, 3);
});

test('a module that left the cache and was collected is no longer found', async () => {
  const folder = folderOf({ 'm.cjs': 'const a = 1;', 'user.cjs': 'module.exports = module;' });
  const user = folder.require('./user.cjs');
  user.require('./m.cjs');
  delete folder.require.cache[folder.at('m.cjs')];
  user.children.length = 0;

  setFlagsFromString('--expose-gc');
  await new Promise(setImmediate);
  runInNewContext('gc')();
  assert.throws(() => expropriate({}), code('OUT_OF_REACH'));
  assert.throws(() => expropriate(folder.at('m.cjs')), code('OUT_OF_REACH'));
});

test('an import that is exported again is written where it is declared', async () => {
  const folder = folderOf({
    'a.mjs': 'export let n = 1; export const read = () => n;',
    'm.mjs': `import { n } from './a.mjs'; import * as all from './a.mjs'; export { n as count, all as whole };`,
  });
  const m = await folder.import('m.mjs');
  expropriate(m).count = 2;
  assert.equal(m.whole.read(), 2);
  assert.throws(() => (expropriate(m).whole = {}), code('READ_ONLY'));
});

test("a barrel's export is followed through a circle of barrels, and past a private namesake", async () => {
  const folder = folderOf({
    'a.mjs': 'export let n = 1;',
    'inner.mjs': `export * from './m.mjs'; export * from './a.mjs'; const n = 'private';`,
    'm.mjs': `export * from './inner.mjs';`,
  });
  const m = await folder.import('m.mjs');
  expropriate(m).n = 2;
  assert.equal((await folder.import('a.mjs')).n, 2);
});

test('a write through a compiled barrel of a copy reaches other copies, and no shared module', () => {
  const folder = folderOf({
    'a.cjs': compiled('export let n = 1; export const read = () => n;'),
    'm.cjs': compiled(`export { n, read } from './a.cjs';`),
  });
  const fresh = folder.loadSync('m.cjs', { fresh: true });
  expropriate(fresh).n = 2;
  assert.equal(fresh.read(), 2);

  assert.throws(() => (expropriate(folder.loadSync('m.cjs')).n = 2), code('READ_ONLY'));
  const rewired = folder.require('expropriate/rewire')(folder.at('m.cjs'));
  assert.throws(() => (expropriate(rewired).n = 2), code('READ_ONLY'));
});

test("a copy's import can be written only where a mock's own variable is behind it", async () => {
  const folder = folderOf({
    'dep.mjs': 'export let live = 1; export const up = () => live++;',
    'm.mjs': `import { live, up } from './dep.mjs';`,
    'm.cjs': compiled(`import { sep } from 'node:path'; export const read = () => sep;`),
  });
  const copy = await folder.load('m.mjs', { mocks: { './dep.mjs': partial({ up() {} }) } });
  assert.throws(() => (expropriate(copy).live = 2), code('READ_ONLY'));
  assert.throws(() => (expropriate(folder.loadSync('m.cjs')).sep = '|'), code('READ_ONLY'));
});

test('a module that asks for its own handle is told that it has not finished', () => {
  const text = `require('expropriate').expropriate(__filename);`;
  assert.throws(() => requiring(text), code('OUT_OF_REACH', /has not finished loading/));
});

test('a module that threw is told so, whatever it imports', async () => {
  const folder = folderOf({
    'node_modules/p/index.mjs': '',
    'data.json': '1',
    'm.mjs': `import './node_modules/p/index.mjs'; import 'node:fs'; import './gone.mjs'; throw new Error('failed');`,
    'gone.mjs': '',
  });
  await assert.rejects(folder.import('m.mjs'), /failed/);
  folder.write({ 'gone.mjs': `import './absent.mjs';` });
  assert.throws(() => [folder.at('m.mjs')].map(expropriate), code('OUT_OF_REACH', /it threw/));
});

test('of two untouched modules with the same names, the error names the right one', async () => {
  const text = '// @expropriate none\nexport const twin = {};';
  const folder = folderOf({ 'a.mjs': text, 'b.mjs': text, 'c.mjs': `${text} export let more;` });
  await folder.import('c.mjs');
  await folder.import('a.mjs');
  const b = await folder.import('b.mjs');
  assert.throws(() => expropriate(b), code('OUT_OF_REACH', /b\.mjs: it is marked/));
});

test('a tag warns where the exports are not those of its own module', () => {
  const tagged = '// @expropriate\nconst tagged = 1;';
  requiring(`${tagged} module.exports = globalThis;`);
  assert.match(takeWarnings(), /NOT_PUBLISHED.*belongs to another module/);
  assert.ok(!('tagged' in globalThis));
});

test('a class whose members the compiler lowered says so', () => {
  const source = `// @expropriate intrusive
    class Box { #n = 1; } export const box = new Box(), other = new (class { #m = 1; })();`;
  const { box } = requiring(compiled(source, { target: 'es2020' }));
  assert.throws(() => expropriate(box), code('OUT_OF_REACH', /Set its target to ES2022/));
  assert.throws(() => expropriate({}), code('OUT_OF_REACH', /it is not a module's namespace/));
});

test('a global symbol with no description is no sign of a runner', (t) => {
  const key = Symbol();
  globalThis[key] = 1;
  t.after(() => delete globalThis[key]);
  assert.throws(() => expropriate({}), code('OUT_OF_REACH', /it is not a module's namespace/));
});

test('writing back the real value of an import makes it live again', async () => {
  const folder = folderOf({
    'dep.mjs': 'export let n = 1; export const up = () => n++;',
    'm.mjs': `// @expropriate intrusive\nimport { n, up } from './dep.mjs'; export const next = () => (up(), n);`,
  });
  const m = await folder.import('m.mjs');
  expropriate(m).n = 9;
  expropriate(m).n = 1;
  assert.equal(m.next(), 2);
});

test('an export under another name is as closed as its binding', async () => {
  const text = '// @expropriate false\nconst a = 1; export { a as b };';
  const m = await folderOf({ 'm.mjs': text }).import('m.mjs');
  assert.throws(() => expropriate(m).b, code('NO_BINDING', /closed by/));
});

test('an export that no longer holds the value of its binding can only be read', () => {
  const m = requiring(compiled('let a = 1; export { a as b };'));
  m.b = 5;
  assert.equal(expropriate(m).b, 5);
  assert.throws(() => (expropriate(m).b = 6), code('READ_ONLY'));
});

test('exports that several files pass on mean the first, or are ambiguous if those are out of reach', () => {
  const passOn = (name) => `module.exports = require('./${name}.json');`;
  const untouched = `// @expropriate none\n${passOn('two')}`;
  const folder = folderOf({
    'one.json': '{}',
    'two.json': '{}',
    'a.cjs': passOn('one'),
    'b.cjs': passOn('one'),
    'c.cjs': untouched,
  });
  folder.require('./a.cjs');
  assert.throws(() => expropriate(folder.require('./b.cjs')).n, code('NO_BINDING', /a\.cjs/));
  assert.throws(() => expropriate(folder.require('./c.cjs')), code('AMBIGUOUS'));
});

test("a bundle that runs under the hook publishes through the hook's registry", () => {
  const folder = folderOf({});
  const options = { config: { rootDir: process.cwd(), transform: [] } };
  const transformer = folder.require('expropriate/jest').createTransformer();
  const bundled = transformer.process('// @expropriate\nconst a = 1;', folder.at('m.cjs'), options);

  const module = { exports: {} };
  new Function('module', 'require', bundled.code)(module, folder.require);
  assert.equal(module.exports.a, 1);
});
