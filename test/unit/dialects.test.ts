// What is read of TypeScript and Flow, in the forms that published sources seldom show.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { syntaxErrorsIn, valueBindings } from '../support/typescript-bindings';

const { addAccessors } = require('../../dist/transform');

function transformed(file, code, more = {}) {
  const dialect = { typescript: /\.[cm]?tsx?$/.test(file), jsx: file.endsWith('x') };
  const result = addAccessors({ file: `/${file}`, code, dialect, ...more });
  assert.equal(result.skipped, undefined);
  return result;
}

const namesIn = (...given) =>
  transformed(...given)
    .bindings.map(({ name }) => name)
    .sort();

/** TypeScript itself says that the text is valid, and which names it has. */
function agreesWithTypeScript(file, code) {
  assert.deepEqual(syntaxErrorsIn(code, file), []);
  assert.deepEqual(namesIn(file, code), valueBindings(code, file));
  for (const intrusive of [false, true]) {
    assert.deepEqual(syntaxErrorsIn(transformed(file, code, { intrusive }).code, file), []);
  }
}

for (const [file, code] of [
  ['m.tsx', 'const List = <T extends object>(p: { of: T }) => <ul {...p} />;'],
  ['m.tsx', 'const id = <T,>(x: T) => x, row = <Row<string> a="1">{/* none */}</Row>;'],
  ['m.ts', 'const cast = <string>given, id = <T>(x: T) => x;'],
  ['m.ts', 'type Keep = <const T>(x: T) => T; function keep<const T>(x: T) {}'],
  ['m.ts', 'interface Box<in out T> {} const box = make<string>, b = {} satisfies Box<1>;'],
  ['m.ts', 'type A<T> = T extends [infer U extends string] ? U : never; let late!: A<1>;'],
  ['m.ts', `import defer * as heavy from 'heavy'; export const run = () => heavy.run();`],
  ['m.ts', `const later = () => import.defer('heavy');`],
  ['m.ts', `import a from './a.json' with { type: 'json' }; export const b = a;`],
  ['m.ts', `import a from './a.json' assert { type: 'json' }; export const b = a;`],
  ['m.ts', `let a: import('a', { with: { 'resolution-mode': 'import' } }).A;`],
  ['m.ts', `import type { A } from 'a' with { 'resolution-mode': 'require' }; let a: A;`],
  ['m.ts', `export type * as all from 'a'; export type * from 'b'; const own = 1;`],
  ['m.ts', '@sealed export class A { @bound accessor a = 1; static accessor #b = 2; }'],
  ['m.ts', 'export @sealed class A { @logged [key]() {} }'],
  ['m.ts', 'export default @sealed class A {}'],
  ['m.ts', '@make().sealed class A { constructor(@inject(B) private readonly b: B) {} }'],
  ['m.ts', 'abstract class A { abstract accessor a: 1; declare b: 2; override c?(): void; }'],
  [
    'm.ts',
    'const Id = 1; type Id = 1; class A {} interface A {} export { Id }; export type { A };',
  ],
  ['m.ts', 'function f() {} namespace f { export const a = 1; } enum E { A } enum E { B = 1 }'],
  ['m.ts', `enum E { 'a-b', ['c'] = 2 }`],
  ['m.ts', 'declare global { var a: 1; } function is(x: unknown): asserts x is 1 {} export {};'],
  ['m.cts', `import fs = require('fs'); const read = fs.readFileSync; export = { read };`],
  ['m.mts', 'using a = open(); await using b = open();'],
]) {
  test(`TypeScript: ${code}`, () => agreesWithTypeScript(file, code));
}

test('decorators that neither grammar takes are a reason to leave the file alone', () => {
  for (const code of [
    'export @sealed class A { @make().bound m() {} }',
    '@make().sealed class A { @bound [key]() {} }',
    'export default @sealed abstract class A {}',
  ]) {
    const { skipped } = addAccessors({ file: '/m.ts', code, dialect: { typescript: true } });
    assert.match(skipped, /the parser could not read it/);
  }
});

for (const [use, isValue] of [
  ['const f = (A: number) => A;', false],
  ['function f() { return A; var A = 1; }', false],
  ['{ A(); function A() {} }', false],
  ['try {} catch ({ A }) { A; }', false],
  ['for (const A of []) A;', false],
  ['const f = function A() { return A; }, K = class A { a = A; };', false],
  ['namespace N { export const A = 1; export const b = A; }', false],
  ['enum E { A = 1, B = A }', false],
  ['const a = { A: 1 }.A; A: for (;;) break A;', false],
  ['const a = <Menu.A A="1" />;', false],
  ['let a: typeof A; class K implements A {}', false],
  ['declare class K extends A {}', false],
  ['import B = A.B; let b: B;', false],
  ['const f = (a = A) => a;', true],
  ['function f() { { let A; } return A; }', true],
  ['const a = { A }, b = { [A]: 1 };', true],
  ['const a = <A.Item />;', true],
  ['class K extends A<string> {}', true],
  ['class K { m(@A A: number) {} }', true],
  ['enum E { B = A }', true],
  ['import B = A.B; B();', true],
] as const) {
  test(`an import is ${isValue ? 'a value' : 'a type'} in: ${use}`, () => {
    const code = `import { A } from 'a';\n${use}`;
    agreesWithTypeScript('m.tsx', code);
    assert.equal(namesIn('m.tsx', code).includes('A'), isValue);
  });
}

for (const [code, names] of [
  [`import typeof T from 't'; import { type U, typeof V, w } from 'u'; w((1: any));`, ['w']],
  ['opaque type Id: string = string; declare var a: Id; export type { Id }; let b: ?Id;', ['b']],
  ['declare export function f(): void; class A<+T = {| a: 1 |}> { +a: T; }', ['A']],
  ['const Row = <T>(p: { ...T, a?: 1 }): React.Node => <b>{f<T>(p)}</b>;', ['Row']],
  ['enum Status { On, Off }', ['Status']],
] as const) {
  test(`Flow: ${code}`, () => assert.deepEqual(namesIn('m.js', `// @flow\n${code}`), names));
}

test("a variable that cannot be told from its compiler's is refused, and one that can is not", () => {
  const tailFor = (text, code) =>
    addAccessors({ file: '/m.ts', code, source: { file: '/m.ts', text } }).code.slice(code.length);

  assert.match(tailFor('var _a;', 'var _a, _a2;'), /"refusal":".* may be .'_a.' or .'_a2.'/);

  const tail = tailFor('var _a = mine();', 'var _a, _a2, _a3, _a4 = mine();');
  assert.match(tail, /\?_a4=/);
  assert.doesNotMatch(tail, /refusal/);
});
