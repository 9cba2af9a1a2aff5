// What a load checks and decides before its copy runs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { expropriate, load, missing, mock, mocksOf, partial, redirect, virtual } from 'expropriate';
import { code, folderOf, takeWarnings } from './support.mjs';

const fake = () => 'fake';

test('the options must be an object', async () => {
  await assert.rejects(load('./m.mjs', 'deep'), code('BAD_ARGUMENT', /an object of options/));
});

test('an unused deep mock, an unused meta and a global in replace each say what to do', async () => {
  const folder = folderOf({ 'm.mjs': '// @expropriate intrusive\nDate.now();' });
  const unused = folder.load('m.mjs', { deep: true, mocks: { 'node:os': {} } });
  await assert.rejects(unused, code('UNUSED_MOCK', /nor do its dependencies\. Remove it, or/));

  const global = folder.load('m.mjs', { replace: { Date } });
  await assert.rejects(global, code('READ_ONLY', /Put it in 'globals'/));

  await folder.load('m.mjs', { meta: { env: {} } });
  assert.match(takeWarnings(), /UNUSED_GLOBAL: 'meta' has no effect/);
});

test('a name is refused for a module that exports nothing', async () => {
  const folder = folderOf({ 'dep.mjs': '', 'm.mjs': `import './dep.mjs';` });
  const loading = folder.load('m.mjs', { mocks: { './dep.mjs': { a: 1 } } });
  await assert.rejects(loading, code('UNKNOWN_EXPORT', /Remove or rename it\.$/));
});

test('the names of a mock are not checked against a barrel that cannot be followed', async () => {
  const folder = folderOf({
    'dep.mjs': `export * from './absent.mjs'; export * from './broken.mjs';`,
    'broken.mjs': 'export const const;',
    'm.mjs': `export { a } from './dep.mjs';`,
  });
  assert.equal((await folder.load('m.mjs', { mocks: { './dep.mjs': { a: 1 } } })).a, 1);
});

test('strict allows a builtin by name', async () => {
  const folder = folderOf({ 'm.mjs': `export { sep } from 'node:path';` });
  assert.equal((await folder.load('m.mjs', { strict: true, allow: ['path'] })).sep, '/');
});

test('a helper is refused for a module that does not exist', async () => {
  const folder = folderOf({ 'm.mjs': `import 'absent';` });
  const using = (given) => folder.load('m.mjs', { mocks: { absent: virtual(given) } });
  await assert.rejects(using(partial({})), code('BAD_ARGUMENT', /partial\(\) needs a real/));
  await assert.rejects(using({ a: partial({}) }), code('BAD_ARGUMENT', /a helper\(\) needs/));
});

test('partial may give a builtin a default, and has no names to check on empty exports', async () => {
  const folder = folderOf({
    'empty.cjs': '',
    'm.cjs': `exports.os = require('node:os'); exports.empty = require('./empty.cjs');`,
  });
  const mocks = { os: partial({ default: 1 }), './empty.cjs': partial({ later: fake }) };
  const copy = folder.loadSync('m.cjs', { mocks });
  assert.deepEqual([copy.os.default, copy.empty.later()], [1, 'fake']);
});

test('redirect() finds the mock of a workspace package at the root', (t) => {
  const folder = folderOf({ 'packages/db/index.js': '', 'm.cjs': `exports.db = require('db');` });
  fs.mkdirSync(folder.at('node_modules'));
  fs.symlinkSync(folder.at('packages/db'), folder.at('node_modules/db'));
  folder.write({ '../__mocks__/db.js': `module.exports = 'fake';` });
  t.after(() => fs.rmSync(folder.at('../__mocks__'), { recursive: true }));
  assert.equal(folder.loadSync('m.cjs', { mocks: { db: redirect() } }).db, 'fake');
});

for (const [real, given, message] of [
  ['{ a: null }', { a: [] }, /'a' is an array, but in the real module it is null/],
  ['{ a() {} }', { a: {} }, /'a' is an object, but in the real module it is a function/],
  ['{ a: 1 }', fake, /'default' is a function, but in the real module it is an object/],
  ['{ a: 1 }', { default: 1 }, /'default' is a number, but in the real module it is an object/],
  ['1', { a: 1 }, /has 'a', which the real module does not export/],
]) {
  test(`verify, through an import of CommonJS: ${message.source}`, async () => {
    const folder = folderOf({
      'dep.cjs': `module.exports = ${real};`,
      'm.mjs': `import './dep.cjs';`,
    });
    const loading = folder.load('m.mjs', { verify: true, mocks: { './dep.cjs': given } });
    await assert.rejects(loading, { message });
  });
}

test('verify compares with the default of an ES module, and with JSON', async () => {
  const folder = folderOf({
    'dep.mjs': 'export default 1;',
    'data.json': '{ "a": 1 }',
    'm.mjs': `import './dep.mjs'; import './data.json' with { type: 'json' };`,
  });
  const using = (mocks) => folder.load('m.mjs', { verify: true, mocks });
  await assert.rejects(using({ './dep.mjs': fake }), code('MOCK_MISMATCH', /it is a number/));
  await assert.rejects(using({ './data.json': { a: '' } }), code('MOCK_MISMATCH', /a string/));
});

test('mocksOf makes a mock that nothing has asked for, and shows a missing one as undefined', () => {
  const folder = folderOf({
    'dep.cjs': 'exports.a = () => {}; exports.b = 2;',
    'm.cjs': 'exports.get = (name) => require(name);',
  });
  const mocks = { './dep.cjs': partial({ a: fake }), absent: missing(), './*.css': {} };
  const copy = folder.loadSync('m.cjs', { mocks });
  const doubles = mocksOf(copy);

  assert.deepEqual(Object.keys(doubles), ['./dep.cjs', 'absent']);
  assert.equal(doubles.absent, undefined);
  assert.equal(doubles['./dep.cjs'], copy.get('./dep.cjs'));
});

test("a glob's doubles are shown as the root would name them, and share no write", () => {
  const folder = folderOf({
    'lib/a.db.cjs': 'exports.run = () => {};',
    'lib/b.db.cjs': 'exports.run = () => {};',
    'lib/index.cjs': `module.exports = [require('./a.db.cjs'), require('./b.db.cjs')];`,
    'm.cjs': `module.exports = require('./lib/index.cjs');`,
  });
  const mocks = { './lib/*.db.cjs': partial({ run: fake }) };
  const copy = folder.loadSync('m.cjs', { deep: true, mocks });
  mocksOf(copy)['./lib/a.db.cjs'].run = () => 'written';
  assert.deepEqual([copy[0].run(), copy[1].run()], ['written', 'fake']);
});

test('a write to the double of a package reaches a copy of it that loads later', () => {
  const folder = folderOf({
    'node_modules/p/index.js': 'exports.run = () => {};',
    'sub/node_modules/p/index.js': 'exports.run = () => {};',
    'm.cjs': `require('p');
      exports.other = () => require('node:module').createRequire(__dirname + '/sub/')('p');`,
  });
  const copy = folder.loadSync('m.cjs', { mocks: { p: partial({ run: fake }) } });
  mocksOf(copy).p.run = () => 'written';
  assert.equal(copy.other().run(), 'written');
});

test('a deep load warns of a package that the parser cannot read', async () => {
  const folder = folderOf({
    'node_modules/p/index.mjs': 'export const const;',
    'm.mjs': `import 'node:os'; export const later = () => import('./node_modules/p/index.mjs');`,
  });
  await folder.load('m.mjs', { deep: true, mocks: { os: {} } });
  assert.match(takeWarnings(), /OPAQUE_MODULE.*the parser could not read it/);
});

test('data that a require hook makes stays shared under a deep load, and has no names to replace', (t) => {
  const folder = folderOf({
    'a.data': '',
    'm.cjs': `require('os'); exports.a = require('./a.data');`,
  });
  folder.require.extensions['.data'] = (module) => (module.exports = {});
  t.after(() => delete folder.require.extensions['.data']);

  const copy = folder.loadSync('m.cjs', { deep: true, mocks: { os: {} } });
  assert.equal(copy.a, folder.require('./a.data'));
  const replacing = () => folder.loadSync('a.data', { replace: { a: 1 }, globals: { b: 1 } });
  assert.throws(replacing, code('OUT_OF_REACH', /not JavaScript source/));
  assert.notEqual(folder.loadSync('a.data'), copy.a);
});

test('in a file that only its require hook can read, any mention of a global counts as a use', (t) => {
  const folder = folderOf({ 'm.odd': 'give VERSION' });
  const compile = (module, file) => module._compile('exports.n = VERSION;', file);
  folder.require.extensions['.odd'] = compile;
  t.after(() => delete folder.require.extensions['.odd']);
  assert.equal(folder.loadSync('m.odd', { globals: { VERSION: 1 } }).n, 1);
});

test('an old file that is edited is read again', async () => {
  const folder = folderOf({ 'm.cjs': 'exports.n = 1;' });
  // Only a file that is over two seconds old is judged by its times.
  await sleep(2100);
  assert.equal(folder.loadSync('m.cjs').n, 1);
  folder.write({ 'm.cjs': 'exports.n = 2;' });
  assert.equal(folder.loadSync('m.cjs').n, 2);
});

test('a copy keeps the fragment of its URL', async () => {
  const folder = folderOf({ 'm.mjs': 'export const { url } = import.meta;' });
  assert.match((await folder.load('m.mjs#part')).url, /m\.mjs#part$/);
});

test('mocksOf takes only a copy', () => {
  assert.throws(() => mocksOf(1), code('BAD_ARGUMENT', /what load\(\) or loadSync\(\) returned/));
});

test('a primitive has no names to import', async () => {
  const folder = folderOf({ 'm.mjs': `import { EOL } from 'node:os';` });
  await assert.rejects(folder.load('m.mjs', { mocks: { os: 1 } }), code('MISSING_EXPORT'));
});

test('a glob for imports cannot have a helper inside its value', () => {
  const mocking = () => mock('**/*.css', { default: partial({}) }, { imports: true });
  assert.throws(mocking, code('BAD_ARGUMENT', /partial\(\) cannot work/));
});

test('a key covers the file that require is given for it, too', async () => {
  const folder = folderOf({
    'package.json': JSON.stringify({
      imports: { '#db': { import: './db.mjs', require: './db.cjs' } },
    }),
    'db.mjs': '',
    'db.cjs': '',
    'm.mjs': `import { createRequire } from 'node:module';
      export const db = createRequire(import.meta.url)('./db.cjs');`,
  });
  assert.equal((await folder.load('m.mjs', { mocks: { '#db': fake } })).db, fake);
});

test('redirect() looks for the mock of a builtin at the root', () => {
  const folder = folderOf({ 'm.cjs': `require('node:os');` });
  const loading = () => folder.loadSync('m.cjs', { mocks: { 'node:os': redirect() } });
  assert.throws(loading, code('UNRESOLVED', /redirects to .*__mocks__.os, which/));
});

test('a later load follows a cycle that an earlier one could not see', () => {
  const root = `exports.id = {}; exports.other = require('./other.cjs');`;
  const wayBack = `exports.back = require('./root.cjs');`;
  const isCopied = (folder) => {
    const copy = folder.loadSync('root.cjs');
    return copy.other.back === copy || copy.other.below?.back === copy;
  };

  const edited = folderOf({ 'root.cjs': root, 'other.cjs': '' });
  assert.equal(isCopied(edited), false);
  edited.write({ 'other.cjs': wayBack });
  // Only a load of that file, or a deep one, looks at the disk again.
  edited.loadSync('other.cjs');
  assert.equal(isCopied(edited), true);

  const optional = `try { exports.below = require('./below.cjs'); } catch {}`;
  const created = folderOf({ 'root.cjs': root, 'other.cjs': optional });
  assert.equal(isCopied(created), false);
  created.write({ 'below.cjs': wayBack });
  assert.equal(isCopied(created), true);
});

test('the exports of a copy show nothing of ours, and may be frozen or a Proxy', () => {
  const folder = folderOf({
    'plain.cjs': 'const hidden = 1; exports.a = 1;',
    'frozen.cjs': 'const hidden = 2; module.exports = Object.freeze({});',
    'proxy.cjs': `const hidden = 3; module.exports = new Proxy({}, { defineProperty() { throw new Error('trapped'); } });`,
  });
  const copies = ['plain.cjs', 'frozen.cjs', 'proxy.cjs'].map((name) => folder.loadSync(name));
  assert.deepEqual(copies.map(Reflect.ownKeys), [['a'], [], []]);
  assert.deepEqual(
    copies.map((copy) => expropriate(copy).hidden),
    [1, 2, 3],
  );
  assert.deepEqual(copies.map(mocksOf), [{}, {}, {}]);
});
