import assert from 'node:assert/strict';
import { mock as tracker, test } from 'node:test';
import { inspect, promisify } from 'node:util';
import { auto, lazy, mocksOf, partial, redirect } from 'expropriate';
import { code, compiled, folderOf } from './support.mjs';

/** What a `require` gets in place of a CommonJS file that exports this expression. */
function required(expression, mock) {
  const folder = folderOf({
    'dep.cjs': `module.exports = ${expression};`,
    'm.cjs': `exports.dep = require('./dep.cjs');`,
  });
  return folder.loadSync('m.cjs', { mocks: { './dep.cjs': mock } }).dep;
}

const fake = () => 'fake';
const stubs = () => auto(() => () => 'fake');

test('each helper refuses an argument of the wrong kind', () => {
  assert.throws(() => partial(1), code('BAD_ARGUMENT', /partial\(\) must be an object/));
  assert.throws(() => partial(stubs()), code('BAD_ARGUMENT', /must stand under a name/));
  assert.throws(() => auto({}), code('BAD_ARGUMENT', /auto\(\) must be a function/));
  assert.throws(() => redirect(1), code('BAD_ARGUMENT', /must be a specifier/));
  assert.throws(() => lazy({}), code('BAD_ARGUMENT', /lazy\(\) must be a function/));
});

test('auto: a class whose double is an arrow function still makes instances', () => {
  const maker = () => () => undefined;
  const { Db } = required('{ Db: class { size() { return 7; } } }', auto(maker));
  class Own extends Db {}

  assert.ok(new Db() instanceof Db);
  assert.equal(new Db().size(), undefined);
  assert.ok(new Own() instanceof Own);
  assert.ok(!(new Db() instanceof Own));
});

test('auto: an empty instance that the double makes gets the doubled methods', () => {
  class Blank {}
  const maker = () =>
    function () {
      return new.target ? new Blank() : 'fake';
    };
  const { Db } = required('{ Db: class { size() { return 7; } } }', auto(maker));
  assert.equal(new Db().size(), 'fake');
});

test('auto: new on a function that has no prototype gives an empty object', () => {
  const send = required('Object.assign(() => 1, { retry() {} })', stubs());
  assert.deepEqual(Reflect.ownKeys(new send()), []);
});

test("auto: a getter that fails is undefined on a prototype, and the module's own error elsewhere", () => {
  const dep = required(
    `{ Db: class { #n = 1; get n() { return this.#n; } }, get broken() { throw new Error('real'); } }`,
    stubs(),
  );
  assert.equal(dep.Db.prototype.n, undefined);
  assert.throws(() => dep.broken, /real/);
});

test('auto: functions in a Set and in an exported array are doubled', () => {
  const [inSet] = required('{ all: new Set([() => 1]) }', stubs()).all;
  const [inArray] = required('[() => 1]', stubs());
  assert.deepEqual([inSet(), inArray()], ['fake', 'fake']);
});

test('auto: a promise that rejects does so for whoever awaits it', async () => {
  const dep = required(
    `{ ready: Promise.reject(new Error('real')) }; module.exports.ready.catch(() => {})`,
    stubs(),
  );
  await assert.rejects(dep.ready, /real/);
});

test('auto: a module of plain data is a copy of it', () => {
  assert.deepEqual(structuredClone(required('{ port: 80 }', stubs())), { port: 80 });
});

test("auto: the promise forms of Node's functions call the double", async () => {
  let answer;
  const maker =
    () =>
    (...args) =>
      args.find((each) => typeof each === 'function')(...answer);
  const dep = required(
    `{ exec: require('child_process').exec, exists: require('fs').exists, setTimeout, setImmediate,
      other: Object.assign(function other() {}, { [Symbol.for('nodejs.util.promisify.custom')]() {} }) }`,
    auto(maker),
  );

  answer = [new Error('failed'), 'out', 'err'];
  await assert.rejects(promisify(dep.exec)('ls'), { message: 'failed', stderr: 'err' });
  await assert.rejects(promisify(dep.other)(), /failed/);

  answer = [null, { stdout: 'whole' }];
  assert.deepEqual(await promisify(dep.exec)('ls'), { stdout: 'whole' });
  assert.deepEqual(await promisify(dep.other)(), { stdout: 'whole' });

  answer = [true];
  assert.equal(await promisify(dep.exists)('/nowhere'), true);
  assert.equal(await promisify(dep.setTimeout)(1e9, 'late'), 'late');
  assert.equal(await promisify(dep.setImmediate)('soon'), 'soon');
});

test('partial: a name can be deleted from the double, and written again', () => {
  const dep = required('{ a() {}, b() {} }', partial({ a: fake }));
  delete dep.b;
  assert.deepEqual([dep.b, 'b' in dep, Object.hasOwn(dep, 'b')], [undefined, false, false]);

  dep.b = 1;
  dep.c = 2;
  assert.deepEqual([dep.b, 'c' in dep, Object.keys(dep)], [1, true, ['a', 'b', 'c']]);
});

test('partial: a spy on an inherited method is restored', () => {
  const dep = required(`new (class { a() {} b() { return 'real'; } })()`, partial({ a: fake }));
  dep.b = fake;
  delete dep.b;
  assert.equal(dep.b(), 'real');
});

test('partial: the double prints, keeps its getters, and takes symbols and heirs', () => {
  const dep = required('{ a() {}, get n() { return 1; } }', partial({ a: fake }));
  assert.match(inspect(dep), /a: \[Function: fake\], n: 1/);
  assert.equal(Object.getOwnPropertyDescriptor(dep, 'n').get(), 1);

  dep[Symbol.for('mark')] = 2;
  const heir = Object.create(dep);
  heir.own = 3;
  assert.deepEqual([dep[Symbol.for('mark')], heir.own, dep.own], [2, 3, undefined]);
});

test('partial: a class with a replaced static can be constructed and extended', () => {
  const Db = required('class Db { static open() {} n = 1; }', partial({ open: fake }));
  class Own extends Db {}
  assert.deepEqual([Db.open(), new Db().n, new Own() instanceof Own], ['fake', 1, true]);
});

test('partial: a function keeps the real statics, and its own properties stay on it', () => {
  const given = () => 'fake';
  const dep = required(
    'class Db { static #n = 1; static count() { return this.#n; } static Db = this; }',
    partial(given),
  );
  assert.deepEqual([dep(), dep.count(), dep.Db === dep], ['fake', 1, true]);

  Object.defineProperty(dep, 'extra', { value: 1, configurable: true });
  assert.equal(given.extra, 1);
  delete dep.extra;
  assert.ok(!('extra' in given));
});

test('partial: a function replaces the default of an ES module under each of its names', async () => {
  const folder = folderOf({
    'dep.mjs': 'export default function main() {} export { main }; export function help() {}',
    'm.mjs': `export * as dep from './dep.mjs';`,
  });
  const given = Object.assign(() => 'fake', { help: () => 'fake help' });
  const copy = await folder.load('m.mjs', { mocks: { './dep.mjs': partial(given) } });

  assert.deepEqual([copy.dep.default(), copy.dep.main()], ['fake', 'fake']);
  assert.equal(copy.dep.help(), 'fake help');
  assert.deepEqual(Object.keys(mocksOf(copy)['./dep.mjs']), ['default', 'help', 'main']);
});

test('partial: names reach a default export that is plain data', async () => {
  const folder = folderOf({
    'dep.mjs': 'export default { port: 80, host: "real" };',
    'm.mjs': `export { default } from './dep.mjs';`,
  });
  const copy = await folder.load('m.mjs', { mocks: { './dep.mjs': partial({ port: 1 }) } });
  assert.deepEqual(structuredClone(copy.default), { port: 1, host: 'real' });
  assert.ok(!('port' in mocksOf(copy)['./dep.mjs']));
});

test('partial: the default of CommonJS is the whole of it', () => {
  const dep = required('{ a() {}, b: 2 }', partial({ default: partial({ a: fake }) }));
  assert.deepEqual([dep.default.a(), dep.default.b], ['fake', 2]);
});

test('partial: over an array, over a primitive, and over nothing', () => {
  assert.deepEqual(required('[1, 2]', partial({ 0: 5 })), [5, 2]);
  assert.equal(required('1', partial({ a: fake })).a(), 'fake');
  assert.throws(() => required('undefined', partial({})), code('BAD_ARGUMENT', /no real object/));
});

test('a write to a double of plain data reaches the import', async () => {
  const folder = folderOf({
    'dep.cjs': 'exports.port = 80;',
    'm.mjs': `import { port } from './dep.cjs'; export const read = () => port;`,
  });
  const copy = await folder.load('m.mjs', { mocks: { './dep.cjs': partial({ port: 1 }) } });
  mocksOf(copy)['./dep.cjs'].port = 2;
  assert.equal(copy.read(), 2);
});

test("the export 'module.exports' of a mocked CommonJS file is the whole mock", async () => {
  const folder = folderOf({
    'dep.cjs': 'exports.a = 1;',
    'm.mjs': `export { 'module.exports' as whole } from './dep.cjs';`,
  });
  const given = { a: 2, 'module.exports': null };
  const copy = await folder.load('m.mjs', { mocks: { './dep.cjs': given } });
  assert.equal(copy.whole, given);
});

test('a function that stands for an ES module is its default export to require', () => {
  const folder = folderOf({
    'dep.mjs': 'export default () => 1;',
    'm.cjs': `exports.dep = require('./dep.mjs');`,
  });
  const { dep } = folder.loadSync('m.cjs', { mocks: { './dep.mjs': fake } });
  assert.equal(dep.default(), 'fake');
});

test('a compiled import takes an instance whole as its default, and its methods with their this', () => {
  const folder = folderOf({
    'dep.cjs': '',
    'm.cjs': compiled(`import whole from './dep.cjs'; import { next } from './dep.cjs';
      export const run = () => [next(), whole.next(), Object.keys(whole)];`),
  });
  class Counter {
    count = 0;
    next() {
      return ++this.count;
    }
  }
  const copy = folder.loadSync('m.cjs', { mocks: { './dep.cjs': new Counter() } });
  assert.deepEqual(copy.run(), [1, 2, ['count']]);
});

test('a mock may inherit from a function that has no prototype', async () => {
  const folder = folderOf({ 'dep.cjs': '', 'm.mjs': `export { a } from './dep.cjs';` });
  const parent = Object.assign(Object.setPrototypeOf(tracker.fn(), null), { a: 1 });
  const copy = await folder.load('m.mjs', { mocks: { './dep.cjs': Object.create(parent) } });
  assert.equal(copy.a, 1);
});
