// Rare syntax, through the transform and back.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expropriate, replaceImports } from 'expropriate';
import { code, compiled, folderOf, takeWarnings } from './support.mjs';

const requiring = (text) => folderOf({ 'm.cjs': text }).require('./m.cjs');
const importing = (text) => folderOf({ 'm.mjs': text }).import('m.mjs');

test('a require that is taken apart with a default, a computed key and a rest', () => {
  const m = requiring(`const { sep = '?', ['delimiter']: other, ...rest } = require('node:path');
    exports.read = () => sep;`);
  replaceImports(m, { 'node:path': { sep: '|' } });
  assert.equal(m.read(), '|');
});

test('a labelled function in a block is a binding of sloppy code', () => {
  assert.equal(expropriate(requiring('{ label: function f() { return 1; } }')).f(), 1);
});

test('a call by a computed name is neither a compiler helper nor Object.freeze', () => {
  const m = requiring(`const name = 'freeze';
    const path = Object[name](Object.create(require('node:path'))), same = Object[name.replace('freeze', 'keys')](require('node:path'));
    module.exports = Object[name]({ path });`);
  assert.deepEqual(Object.keys(expropriate(m)), ['name', 'path', 'same']);
  assert.throws(() => replaceImports(m, { 'node:path': {} }), code('NO_IMPORT'));
});

test('of two marks on one declaration, the one that closes wins', () => {
  const m = requiring('// @expropriate false\n// @expropriate\nconst a = 1;');
  assert.throws(() => expropriate(m).a, code('NO_BINDING', /closed by/));
});

test('inside a function, `false` opens nothing', () => {
  const m = requiring(`exports.Box = class {
      // @expropriate false
      #n = 1;
    };
    exports.run = () => {
      // @expropriate false
      const inner = 1;
    };`);
  m.run();
  assert.throws(() => expropriate(m).inner, code('NO_BINDING'));
  assert.throws(() => expropriate(new m.Box()), code('OUT_OF_REACH'));
});

test('a tagged constant in a function is writable though inner scopes assign its namesakes', () => {
  const m = requiring(`exports.start = () => {
      // @expropriate
      const n = 1;
      switch (0) { case 0: let n; n = 2; }
      try { throw 0; } catch (n) { n = 3; }
      ((n) => (n = 4))();
      for (;;) { let n; n = 5; break; }
      return () => n;
    };`);
  const read = m.start();
  expropriate(m).n = 9;
  assert.equal(read(), 9);
});

test('a constant that a bare loop or catch assigns stays read-only', () => {
  const m = requiring(`exports.start = () => {
      // @expropriate
      const n = 1;
      return () => { for (;;) try {} catch { n = 2; } };
    };`);
  m.start();
  assert.throws(() => (expropriate(m).n = 9), code('READ_ONLY', /assigns to that const/));
});

test('a tag on what the compiler drops is stray', () => {
  const text = compiled(`// @expropriate
    const unused = 1;
    export function run() {
      // @expropriate
      const unusedInside = 1;
    }`);
  requiring(text.replace(/const unused\w* = 1;/g, ''));
  assert.equal(takeWarnings().match(/STRAY_TAG/g).length, 2);
});

test('a name inside the wrapper of an ES module is reached, and cannot be exported', async () => {
  const m = await importing(
    '// @expropriate intrusive\n(() => {\n// @expropriate\nconst a = 1;\n})();',
  );
  assert.equal(expropriate(m).a, 1);
  assert.match(takeWarnings(), /NOT_PUBLISHED.*declared inside a function/);
});

test('an import is found again after a compiler has rewritten its specifier', () => {
  const text = compiled(`// @expropriate intrusive
    import { n } from '@/a'; export const read = () => n;`);
  const folder = folderOf({
    'a.cjs': 'exports.n = 1;',
    'm.cjs': text.replace('"@/a"', '"./a.cjs"'),
  });
  const m = folder.require('./m.cjs');
  expropriate(m).n = 2;
  assert.equal(m.read(), 2);
});

test('but not if two rewritten specifiers could be meant', () => {
  const text = compiled(`// @expropriate intrusive
    import { n } from '@/a'; import { n as other } from '@/b'; export const read = () => [n, other];`);
  const folder = folderOf({
    'a.cjs': 'exports.n = 1;',
    'm.cjs': text.replace(/"@\/[ab]"/g, '"./a.cjs"'),
  });
  assert.throws(() => expropriate(folder.require('./m.cjs')).n, code('NO_BINDING'));
});

test('a tagged import of an intrusive module is published as the real one', async () => {
  const m = await importing(`// @expropriate intrusive
    // @expropriate
    import { sep } from 'node:path'; export const read = () => sep;`);
  expropriate(m).sep = '|';
  assert.deepEqual([m.read(), m.sep], ['|', '/']);
});

test('an import.meta that spans lines keeps the lines of a copy', async () => {
  const folder = folderOf({ 'm.mjs': 'export const { url } = import\n.meta, at = new Error();' });
  const { url, at } = await folder.load('m.mjs');
  assert.match(url, /m\.mjs$/);
  assert.match(at.stack, /m\.mjs:2:/);
});

test('replace: variables that start with no value, in loops and in blocks', async () => {
  const folder = folderOf({
    'm.cjs': `for (var [looped] of []); { var inner = 1; } for (var other of []);
      exports.read = () => [looped, inner];`,
    'm.mjs': `export default class {} function f() {} export const read = () => f;`,
    'n.mjs': `export default function () {} class C {} export const read = () => C;`,
  });
  const copy = folder.loadSync('m.cjs', { replace: { looped: 'a', inner: 'b' } });
  assert.deepEqual(copy.read(), ['a', 'b']);
  assert.equal((await folder.load('m.mjs', { replace: { f: 1 } })).read(), 1);
  assert.equal((await folder.load('n.mjs', { replace: { C: 2 } })).read(), 2);
});

test('replace: a tagged variable in a function that starts with no value', () => {
  const folder = folderOf({
    'm.cjs': `exports.read = () => {\n// @expropriate\nlet n;\nreturn n; };`,
  });
  assert.equal(folder.loadSync('m.cjs', { replace: { n: 1 } }).read(), 1);
});

test('a Proxy is asked for the names that a module takes from its namespace, and no others', async () => {
  const folder = folderOf({
    'dep.mjs': '',
    'm.mjs': `import * as dep from './dep.mjs'; import * as path from 'node:path';
      const { a, ['b']: b, ...rest } = dep; path.sep; export const names = Object.keys(dep);`,
  });
  const any = new Proxy({}, { get: (_, name) => name });
  const { names } = await folder.load('m.mjs', { mocks: { './dep.mjs': any } });
  assert.deepEqual(
    names.filter((name) => name !== 'default'),
    ['a'],
  );
});

test('a source that does not parse is passed over, unless it has marks', () => {
  const withSource = (source) => {
    const map = { version: 3, sources: ['m.ts'], sourcesContent: [source], mappings: '' };
    const url = `data:application/json,${encodeURIComponent(JSON.stringify(map))}`;
    return requiring(`const a = 1;\n//# source${'MappingURL'}=${url}`);
  };
  assert.equal(expropriate(withSource('const const')).a, 1);
  assert.throws(
    () => expropriate(withSource('// @expropriate\nconst const')),
    code('OUT_OF_REACH'),
  );
  assert.match(takeWarnings(), /UNREAD_MARKS/);
});
