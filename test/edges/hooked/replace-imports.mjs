import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expropriate, partial, replaceImports } from 'expropriate';
import { code, compiled, folderOf, takeWarnings } from './support.mjs';

const DEP = './dep.mjs';
const MAIN = `export default Object.assign(() => 'real', { help: () => 'real help' });`;
const fake = () => 'fake';

function importing(text, dep = `${MAIN} export const a = 1, b = 2;`) {
  const files = { 'dep.mjs': dep, 'm.mjs': `// @expropriate intrusive\n${text}` };
  return folderOf(files).import('m.mjs');
}

test('the mocks must be an object keyed by specifier', async () => {
  const m = await importing('export {};');
  assert.throws(() => replaceImports(m, 1), code('BAD_ARGUMENT', /keyed by specifier/));
  assert.throws(() => replaceImports(m, { [DEP]: {} }), code('NO_IMPORT', /has: none/));
});

test('an import that a mark closes is refused', async () => {
  const m = await importing(`// @expropriate false\nimport { a } from './dep.mjs';`);
  assert.throws(() => replaceImports(m, { [DEP]: { a: 5 } }), code('NO_BINDING', /closed by/));
});

test('the other imports of a module stay, and a getter warns that it is read once', async () => {
  const m = await importing(`import { a, b } from './dep.mjs'; export const read = () => [a, b];`);
  replaceImports(m, {
    [DEP]: {
      get a() {
        return 5;
      },
    },
  });
  assert.deepEqual(m.read(), [5, 2]);
  assert.match(takeWarnings(), /GETTER_READ_ONCE.*'a'/);
});

test('a default that is a primitive has no names to replace', async () => {
  const m = await importing(`import n from './dep.mjs';`, 'export default 1;');
  assert.throws(() => replaceImports(m, { [DEP]: { a: 5 } }), code('NO_IMPORT', /'a' from/));
});

test("a function's statics replace the imports of their names", async () => {
  const m = await importing(`import { a, b } from './dep.mjs'; export const read = () => [a, b];`);
  replaceImports(m, { [DEP]: Object.assign(() => {}, { a: 5 }) });
  assert.deepEqual(m.read(), [5, 2]);
});

test('a function or a primitive replaces the default of a namespace', async () => {
  const m = await importing(`import * as dep from './dep.mjs'; export const read = () => dep;`);
  replaceImports(m, { [DEP]: partial(fake) });
  assert.deepEqual([m.read().default(), m.read().default.help()], ['fake', 'real help']);

  replaceImports(m, { [DEP]: 'text' });
  assert.deepEqual([m.read().default, m.read().a], ['text', 1]);
});

test('a function is refused where no import could take it', async () => {
  const text = `import * as dep from './dep.mjs'; import { a } from './dep.mjs';`;
  const m = await importing(text, 'export const a = 1;');
  assert.throws(() => replaceImports(m, { [DEP]: fake }), code('NO_IMPORT', /'\*', 'a'/));
});

test('a helper under `default` stands on all that require gave, and one under an unknown name on nothing', () => {
  const m = folderOf({
    'dep.cjs': 'exports.a = () => 1;',
    'm.cjs': `const dep = require('./dep.cjs');`,
  }).require('./m.cjs');

  const onWhole = () => replaceImports(m, { './dep.cjs': { default: partial({ b: fake }) } });
  assert.throws(onWhole, code('UNKNOWN_EXPORT', /'default.b'.*nearest exports are 'a'/));
  const onNothing = () => replaceImports(m, { './dep.cjs': { other: partial({}) } });
  assert.throws(onNothing, code('BAD_ARGUMENT', /no real object/));
});

test('compiled imports that share one variable are replaced each on its own', () => {
  const m = folderOf({
    'dep.cjs': `exports.__esModule = true; exports.default = 'real'; exports.a = 1;`,
    'm.cjs': compiled(`// @expropriate intrusive
      import main, * as all from './dep.cjs'; export const read = () => [main, all.a];`),
  }).require('./m.cjs');

  expropriate(m).all = { a: 5, default: 'of the whole' };
  assert.equal(m.read()[1], 5);
  expropriate(m).main = 'fake';
  assert.deepEqual(m.read(), ['fake', 5]);
});
