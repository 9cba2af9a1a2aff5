import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';

const { addAccessors, readImportedNames } = require('../../dist/transform');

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

const TYPESCRIPT = { file: '/m.ts', dialect: { typescript: true } };
const namesOf = (input) => addAccessors(input).bindings.map(({ kind, name }) => `${kind} ${name}`);

test("TypeScript's rarer declarations are bindings only if they exist at run time", () => {
  const code = `// @expropriate intrusive
    import type { T } from './types'; export type { U } from './types';
    namespace A.B { export const c = Date.now(); }
    declare module 'ambient';
    import Alias = A.B;
    await using resource = open();
    export default interface Shape {}`;
  const result = addAccessors({ ...TYPESCRIPT, code, wantsOutline: true });
  assert.deepEqual(namesOf({ ...TYPESCRIPT, code }), [
    'var A',
    'using resource',
    'global open',
    'global Date',
  ]);
  assert.deepEqual([result.outline.imports, result.outline.exports], [[], []]);
});

test('a syntax error is reported from the attempt that got further', () => {
  const reasonOf = (input) => addAccessors({ file: '/m.js', ...input }).skipped;
  assert.match(reasonOf({ code: 'with (a) {}\nconst const;' }), /\(2:6\)/);
  assert.match(reasonOf({ code: 'var exports; let exports2; with (a) {} let module;' }), /'with'/);
  assert.match(reasonOf({ ...TYPESCRIPT, code: 'const const;' }), /\(1:6\)/);
});

test("a component's plain script is read, with the imports of an instance script that comes first", () => {
  const code =
    '<script setup>import x from "x"; const a = 1;</script><p></p><script>const b = 2;</script>';
  assert.deepEqual(namesOf({ file: '/A.vue', code, isComponentText: true }), [
    'import x',
    'const b',
  ]);
});

test('a tag in an instance script warns if its compiler made a function that is not known', () => {
  const text = '<script>\n// @expropriate\nconst word = 1;</script>';
  const instance = { content: { start: '<script>'.length, end: text.indexOf('</script>') } };
  const { warnings, bindings } = addAccessors({
    file: '/A.svelte',
    code: 'function instance($$self) { const word = 1; return [word]; } export default instance;',
    source: { file: '/A.svelte', text },
    findPackage: () => ({ parse: () => ({ instance }) }),
  });
  assert.deepEqual(bindings, []);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0].message, /A\.svelte:2: .* Vue 3 or Svelte 5/);
});

test('a rune is not published, and on the server a derived one is read by a call', () => {
  const { code, warnings } = addAccessors({
    file: '/m.svelte.js',
    code: `import * as $ from 'svelte/internal/server';
      // @expropriate
      const twice = $.derived(() => 2), plain = Math.abs(1);`,
  });
  assert.match(code, /return twice\(\);/);
  assert.match(warnings[0].message, /'twice' was not made an export, because it is a rune/);
});

for (const [code, anchored] of [
  ['let a; a = require("a");', true],
  ['1; require.resolve("a");', true],
  ['let a; a ||= require("a");', false],
  ['module\n.exports = 1;', false],
  ['var eval; exports.a = 1;', false],
]) {
  test(`${JSON.stringify(code)} ${anchored ? 'keeps' : 'cannot keep'} its length`, () => {
    const result = addAccessors({ file: '/m.cjs', code, keepLength: true });
    assert.equal(result.code.length === code.length, anchored);
  });
}

test('a namespace with a quoted name declares nothing', () => {
  const code = `// @expropriate intrusive\nmodule 'quoted' { Date.now(); } export {};`;
  assert.deepEqual(namesOf({ ...TYPESCRIPT, code }), ['global Date']);
});

for (const code of [
  'export default function named() {}',
  'exports.default = 1; export {};',
  'export {};',
]) {
  test(`a default that a compiler made into \`${code}\` gets no slot`, () => {
    const source = { file: '/m.js', text: 'export default function () {}' };
    const result = addAccessors({ file: '/m.js', code, source, intrusive: true });
    assert.match(result.code, /\{"name":"default","kind":"export"\}/);
  });
}

test('a tree that is too deep to analyse is a reason, and any other failure is thrown', () => {
  const code = `// @expropriate intrusive\na${'.b'.repeat(100_000)};`;
  assert.match(addAccessors({ file: '/m.js', code }).skipped, /nested too deeply/);
  assert.throws(() => addAccessors({ file: '/m.js', code: 'let a;', replace: 1 }), TypeError);
});

test('a text that does not parse imports no names', () => {
  assert.deepEqual(readImportedNames({ file: '/m.js', code: 'const const;' }, 'a'), []);
});
