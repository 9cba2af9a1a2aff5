import { expropriate, restoreAll } from 'expropriate';
import { deepEqual, equal, errorOf, match, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as bindings from './fixtures/bindings.js';

behaviour('handle: reads are live, and reach an import', () => {
  const inside = expropriate(bindings);
  bindings.add(1);
  equal(inside.l, 3);
  bindings.add(-1);
  equal(inside.l, 2);
  equal(inside.unit, 'kg');
});

behaviour('handle: writes reach every kind, until restoreAll', () => {
  const inside = expropriate(bindings);
  const K = class {
    n = 0;
  };
  Object.assign(inside, { v: 0, l: 0, c: 0, fn: () => 0, K });
  inside.c = -1;
  deepEqual(bindings.all(), [0, 0, -1, 0, 0]);
  restoreAll();
  deepEqual(bindings.all(), [1, 2, 3, 4, 5]);
});

behaviour('handle: it is an object with no members of its own', async () => {
  const inside = expropriate(bindings);
  deepEqual(Object.keys(inside), ['unit', 'v', 'l', 'c', 'fn', 'K', 'all', 'add']);
  deepEqual(['c' in inside, 'toString' in inside, 'nope' in inside], [true, false, false]);

  const { c, ...rest } = inside;
  equal(c + rest.v, 4);
  equal(await inside, inside);
  equal(JSON.parse(JSON.stringify(inside)).c, 3);
  refuses(() => Reflect.deleteProperty(inside, 'c'), 'READ_ONLY');
  refuses(() => Object.defineProperty(inside, 'c', { get: () => 0 }), 'READ_ONLY');
});

behaviour('handle: an unknown name gives the nearest, and is never evaluated', () => {
  const inside = expropriate(bindings);
  refuses(() => inside.addd, 'NO_BINDING', /no binding 'addd'\. The nearest names are 'add'/);
  refuses(() => (inside.nope = 1), 'NO_BINDING');
  refuses(() => inside['globalThis.ran = true'], 'NO_BINDING');
  equal(globalThis.ran, undefined);
});

behaviour("handle: the host's assertions compare it and print it", ({ assertions }) => {
  const inside = expropriate(bindings);
  const alike = Object.assign(Object.create(null), inside);
  for (const assertEqual of assertions) {
    assertEqual(inside, alike);
    const { message } = errorOf(() => assertEqual(inside, { ...alike, c: 'unlike' }));
    match(message, /c"?: 3|unit"?: ['"]kg/);
  }
});
