import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';

const { addAccessors } = require('../../dist/transform');

test('the same input gives the same output, and only const changes ahead of the tail', () => {
  const input = Object.freeze({
    file: '/m.js',
    code: 'const a = 1;\nfunction b() { const c = 2; }\n',
  });
  assert.deepEqual(addAccessors(input), addAccessors(input));
  assert.ok(addAccessors(input).code.startsWith('let   a = 1;\nfunction b() { const c = 2; }\n\n'));
});

for (const file of [
  'C:\\new\\u0041\\m.js',
  '/a"b\'c`${x}/m.js',
  '/a\n\u2028//# sourceURL=x/</script>/m.js',
]) {
  for (const useEval of [false, true]) {
    test(`the path ${JSON.stringify(file)} stays text${useEval ? ', inside eval too' : ''}`, () => {
      const { code } = addAccessors({ file, code: 'var a = 1;', useEval });
      let seen;
      runInNewContext(code, {
        module: {},
        __expropriate__: {
          cjs: (id, _, __, access) => (seen = [id, access(0)]),
          lendEval() {},
          returnEval: (made) => made,
        },
      });
      assert.deepEqual(seen, [file, 1]);
      assert.doesNotMatch(code, /\/\/#|<\/script/);
    });
  }
}

test('a specifier stays text among the facts of its binding', () => {
  const from = 'C:\\new\\u0041\'"`\n\u2028//# sourceURL=x</script>\\';
  const { code } = addAccessors({
    file: '/m.js',
    code: `var a = require(${JSON.stringify(from)});`,
  });
  let facts;
  runInNewContext(code, {
    module: {},
    require() {},
    __expropriate__: { cjs: (_, __, given) => (facts = JSON.parse(given)) },
  });
  assert.equal(facts[0].from, from);
  assert.doesNotMatch(code.slice(code.lastIndexOf('\n')), /\/\/#|<\/script|\u2028/);
});

const namesIn = (code, dialect) =>
  addAccessors({ file: '/m.ts', code, dialect }).bindings.map(({ name }) => name);

test('TypeScript: what exists only as a type is no binding', () => {
  const code = `import { Type, value, type Inline } from 'x'; import type Whole from 'y';
    interface I {} type T = Type; declare const d: 1; declare function f(): void; const enum C {} namespace OnlyTypes { type U = 1; }
    enum E {} namespace N { export const a = 1; } abstract class K {} export const v = value as Inline;`;
  assert.deepEqual(namesIn(code, { typescript: true }), ['value', 'E', 'N', 'K', 'v']);
});

test('TypeScript, before a compiler: intrusive mode rewrites values and leaves types alone', () => {
  const code = `// @expropriate intrusive
    import { A, b, dec } from 'x';
    let t: typeof b = b as A; enum E { b = 1, c = b } namespace N { export const q = b; }
    @dec(b) class K extends A<typeof b> { constructor(private b: A) { super(b); } m<T extends A>(x: T): void; m() { new A<T>(); } }`;
  const lines = addAccessors({ file: '/m.ts', code, dialect: { typescript: true } })
    .code.replace(/\$e0_\d\(\)/g, '§')
    .split('\n');
  assert.deepEqual(
    lines.slice(2, 4).map((line) => line.trim()),
    [
      'let t: typeof b = § as A; enum E { b = 1, c = b } namespace N { export const q = §; }',
      '@(§(§)) class K extends §<typeof b> { constructor(private b: A) { super(b); } m<T extends A>(x: T): void; m() { new (§)<T>(); } }',
    ],
  );
});

test('a source that has marks and does not parse is not opened, and warns', () => {
  const { skipped, warnings } = addAccessors({
    file: '/m.coffee',
    code: 'var a = 1;',
    source: { file: '/m.coffee', text: '# @expropriate none\na = -> 1' },
  });
  assert.match(skipped, /could not read/);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['EXPROPRIATE_UNREAD_MARKS'],
  );
});
