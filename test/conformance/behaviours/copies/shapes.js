// What auto and partial make of each shape that a CommonJS file can export.
import { inspect, promisify } from 'node:util';
import { auto, lazy, loadSync, partial, redirect } from 'expropriate';
import { deepEqual, equal, errorOf, match, ok, refuses, rejectionOf } from '../check.js';
import { clone } from '../clone.js';
import { behaviour } from '../suite.js';

/** What a `require` gets in place of that file of fixtures/shapes. */
function required(file, value) {
  const copy = loadSync('./fixtures/shapes/user.cjs', { mocks: { [file]: value } });
  return copy.require(file);
}

const fake = () => 'fake';
const stubs = () => auto(() => () => 'fake');

behaviour('helpers: each refuses an argument of the wrong kind', () => {
  refuses(() => partial(1), 'BAD_ARGUMENT', /partial\(\) must be an object/);
  refuses(() => partial(stubs()), 'BAD_ARGUMENT', /must stand under a name/);
  refuses(() => auto({}), 'BAD_ARGUMENT', /auto\(\) must be a function/);
  refuses(() => redirect(1), 'BAD_ARGUMENT', /must be a specifier/);
  refuses(() => lazy({}), 'BAD_ARGUMENT', /lazy\(\) must be a function/);
});

behaviour('auto: a class whose double is an arrow function still makes instances', () => {
  const maker = () => () => undefined;
  const { Db } = required('./class.cjs', auto(maker));
  class Own extends Db {}

  ok(new Db() instanceof Db);
  equal(new Db().size(), undefined);
  ok(new Own() instanceof Own);
  ok(!(new Db() instanceof Own));
});

behaviour('auto: an empty instance that the double makes gets the doubled methods', () => {
  class Blank {}
  const maker = () =>
    function () {
      return new.target ? new Blank() : 'fake';
    };
  const { Db } = required('./class.cjs', auto(maker));
  equal(new Db().size(), 'fake');
});

behaviour('auto: new on a function that has no prototype gives an empty object', () => {
  const send = required('./arrow.cjs', stubs());
  deepEqual(Reflect.ownKeys(new send()), []);
});

behaviour('auto: a getter that fails is undefined on a prototype, and throws elsewhere', () => {
  const dep = required('./getters.cjs', stubs());
  equal(dep.Db.prototype.n, undefined);
  equal(errorOf(() => dep.broken).message, 'real');
});

behaviour('auto: functions in a Set and in an exported array are doubled', () => {
  const [inSet] = required('./set.cjs', stubs()).all;
  const [inArray] = required('./functions.cjs', stubs());
  equal(inSet(), 'fake');
  equal(inArray(), 'fake');
});

behaviour('auto: a promise that rejects does so for whoever awaits it', async () => {
  const { ready } = required('./rejected.cjs', stubs());
  equal((await rejectionOf(ready)).message, 'real');
});

behaviour('auto: a module of plain data is a copy of it', () => {
  deepEqual(clone(required('./data.cjs', stubs())), { port: 80 });
});

behaviour("auto: the promise forms of Node's functions call the double", async () => {
  let answer;
  const callBack = (...args) => args.find((each) => typeof each === 'function')(...answer);
  const maker =
    () =>
    (...args) =>
      callBack(...args);
  const dep = required('./callbacks.cjs', auto(maker));

  answer = [new Error('failed'), 'out', 'err'];
  const error = await rejectionOf(promisify(dep.exec)('ls'));
  equal(error.message, 'failed');
  equal(error.stderr, 'err');
  equal((await rejectionOf(promisify(dep.other)())).message, 'failed');

  answer = [null, { stdout: 'whole' }];
  deepEqual(await promisify(dep.exec)('ls'), { stdout: 'whole' });
  deepEqual(await promisify(dep.other)(), { stdout: 'whole' });

  answer = [true];
  equal(await promisify(dep.exists)('/nowhere'), true);
  equal(await promisify(dep.setTimeout)(1e9, 'late'), 'late');
  equal(await promisify(dep.setImmediate)('soon'), 'soon');
});

behaviour('partial: a name can be deleted from the double, and written again', () => {
  const dep = required('./methods.cjs', partial({ a: fake }));
  delete dep.b;
  equal(dep.b, undefined);
  equal('b' in dep, false);
  equal(Object.hasOwn(dep, 'b'), false);

  dep.b = 1;
  dep.c = 2;
  equal(dep.b, 1);
  equal('c' in dep, true);
  deepEqual(Object.keys(dep), ['a', 'b', 'c']);
});

behaviour('partial: a spy on an inherited method is restored', () => {
  const dep = required('./instance.cjs', partial({ a: fake }));
  dep.b = fake;
  delete dep.b;
  equal(dep.b(), 'real');
});

behaviour('partial: the double prints, keeps its getters, and takes symbols and heirs', () => {
  const dep = required('./getter.cjs', partial({ a: fake }));
  match(inspect(dep), /a: \[Function: fake\], n: 1/);
  equal(Object.getOwnPropertyDescriptor(dep, 'n').get(), 1);

  dep[Symbol.for('mark')] = 2;
  const heir = Object.create(dep);
  heir.own = 3;
  equal(dep[Symbol.for('mark')], 2);
  equal(heir.own, 3);
  equal(dep.own, undefined);
});

behaviour('partial: a class with a replaced static can be constructed and extended', () => {
  const Db = required('./static.cjs', partial({ open: fake }));
  class Own extends Db {}
  equal(Db.open(), 'fake');
  equal(new Db().n, 1);
  ok(new Own() instanceof Own);
});

behaviour('partial: a function keeps the real statics, and its own properties stay on it', () => {
  const given = () => 'fake';
  const dep = required('./private-static.cjs', partial(given));
  equal(dep(), 'fake');
  equal(dep.count(), 1);
  equal(dep.Db, dep);

  Object.defineProperty(dep, 'extra', { value: 1, configurable: true });
  equal(given.extra, 1);
  delete dep.extra;
  ok(!('extra' in given));
});

behaviour('partial: the default of CommonJS is the whole of it', () => {
  const dep = required('./mixed.cjs', partial({ default: partial({ a: fake }) }));
  equal(dep.default.a(), 'fake');
  equal(dep.default.b, 2);
});

behaviour('partial: over an array, over a primitive, and over nothing', () => {
  deepEqual(required('./numbers.cjs', partial({ 0: 5 })), [5, 2]);
  equal(required('./number.cjs', partial({ a: fake })).a(), 'fake');
  refuses(() => required('./nothing.cjs', partial({})), 'BAD_ARGUMENT', /no real object/);
});
