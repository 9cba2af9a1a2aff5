// Barrels, source maps and stubs, as a file meets them on its way through the hook.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expropriate } from 'expropriate';
import { folderOf } from './support.mjs';

const TAGGED = '// @expropriate\nconst name = "private";';
const MAP_COMMENT = ['//#', 'sourceMappingURL='].join(' ');

test("a barrel's own export wins over a published name", async () => {
  const folder = folderOf({
    'a.mjs': TAGGED,
    'b.mjs': '',
    'm.mjs': `export * from './a.mjs'; export * from './b.mjs'; export const name = 'own';`,
  });
  assert.equal((await folder.import('m.mjs')).name, 'own');
});

test('a real export wins even if it is a namespace, or comes from CommonJS in a circle', async () => {
  const folder = folderOf({
    'a.mjs': TAGGED,
    'b.mjs': `export * as name from './a.mjs';`,
    'c.cjs': `exports.name = 'real'; 0 && (module.exports = { ...require('./c.cjs'), ...require('node:os'), ...require('./absent') });`,
    'm.mjs': `export * from './a.mjs'; export * from './b.mjs';`,
    'n.mjs': `export * from './a.mjs'; export * from './c.cjs';`,
  });
  assert.equal((await folder.import('m.mjs')).name, await folder.import('a.mjs'));
  assert.equal((await folder.import('n.mjs')).name, 'real');
});

test('a barrel passes on nothing private of a package, or of a file marked none', async () => {
  const folder = folderOf({
    'node_modules/p/index.mjs': TAGGED,
    'a.mjs': `// @expropriate none\n${TAGGED}`,
    'm.mjs': `export * from './a.mjs'; export * from './node_modules/p/index.mjs';`,
  });
  assert.deepEqual(Object.keys(await folder.import('m.mjs')), []);
});

test("a barrel over a file that does not parse fails with Node's own error", async () => {
  const folder = folderOf({
    'a.mjs': `export * from './b.mjs'; const const;`,
    'b.mjs': '',
    'm.mjs': `export * from './a.mjs'; export * from './b.mjs';`,
  });
  await assert.rejects(folder.import('m.mjs'), SyntaxError);
});

for (const [title, map] of Object.entries({
  'is no map': {},
  'has no mappings': { sources: ['m.ts'] },
  'leads to a file that is gone': { sources: ['gone.ts'], mappings: '' },
  'leads to a path of another machine': { sources: ['/elsewhere/m.ts'], mappings: '' },
  "leads to a bundler's URL": { sources: ['webpack://app/m.ts'], mappings: '' },
})) {
  test(`a file whose source map ${title} is reached all the same`, () => {
    const m = folderOf({
      'm.map': JSON.stringify({ version: 3, names: [], ...map }),
      'm.cjs': `// @expropriate intrusive\nexports.now = () => Date.now();\n${MAP_COMMENT}m.map`,
    }).require('./m.cjs');
    expropriate(m).Date = { now: () => 1 };
    assert.equal(m.now(), 1);
  });
}

test('a cached result of a built file holds only while its source is the same', () => {
  const map = (more) => JSON.stringify({ version: 3, sources: ['m.ts'], mappings: '', ...more });
  const folder = folderOf({
    'm.ts': 'const a = 1;',
    'm.map': map(),
    'm.cjs': `const a = 1;\n${MAP_COMMENT}m.map`,
  });
  const published = () => {
    delete folder.require.cache[folder.at('m.cjs')];
    return folder.require('./m.cjs').a;
  };
  assert.deepEqual([published(), published()], [undefined, undefined]);

  folder.write({ 'm.ts': '// @expropriate\nconst a = 1;' });
  assert.equal(published(), 1);

  folder.write({ 'm.ts': '', 'm.map': map({ sourcesContent: ['// @expropriate\nconst a = 1;'] }) });
  assert.equal(published(), 1);
});

test('a file is reached while every object seems to have a `then`', () => {
  const folder = folderOf({ 'm.cjs': '// @expropriate intrusive\nconst a = Math.abs(1);' });
  const hidden = { __proto__: null, value() {}, configurable: true };
  let m;
  try {
    Object.defineProperty(Object.prototype, 'then', hidden);
    m = folder.require('./m.cjs');
  } finally {
    delete Object.prototype.then;
  }
  assert.equal(expropriate(m).a, 1);
});
