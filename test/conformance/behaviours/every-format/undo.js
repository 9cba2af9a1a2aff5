import { expropriate, replace, restoreAll } from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as bindings from './fixtures/bindings.js';

behaviour('replace: it is all or none', () => {
  refuses(() => replace(bindings, { c: 0, nope: 0 }), 'NO_BINDING');
  equal(expropriate(bindings).c, 3);
  refuses(() => replace(bindings, 'c'), 'BAD_ARGUMENT');
});

behaviour('undo: it is disposable, and acts once', () => {
  const undo = replace(bindings, { c: 0, v: 0 });
  deepEqual(bindings.all(), [0, 2, 0, 4, 5]);
  // Node 20 gives a runner's sandbox no such symbol, and compilers then use the registered one.
  undo[Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
  deepEqual(bindings.all(), [1, 2, 3, 4, 5]);

  expropriate(bindings).c = 8;
  undo();
  equal(expropriate(bindings).c, 8);
});

behaviour('undo: they may run in any order', () => {
  const inside = expropriate(bindings);
  const first = replace(bindings, { c: 'first' });
  const second = replace(bindings, { c: 'second' });
  first();
  equal(inside.c, 'second');
  second();
  equal(inside.c, 3);
});

behaviour('undo: it takes back plain writes made on top of it', () => {
  const inside = expropriate(bindings);
  const undo = replace(bindings, { c: 'replaced' });
  inside.c = 'later';
  undo();
  equal(inside.c, 3);
  restoreAll();
  equal(inside.c, 3);
});
