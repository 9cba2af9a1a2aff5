import { expropriate, restoreAll } from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as globals from './fixtures/globals.js';
import * as inner from './fixtures/inner-tags.js';
import * as tagged from './fixtures/intrusive-tagged.js';

behaviour('intrusive: a global is replaced for one module, and is not listed', () => {
  const inside = expropriate(globals);
  deepEqual(Object.keys(inside), ['now', 'late', 'assign']);
  equal('Date' in inside, true);

  inside.Date = { now: () => 1 };
  equal(globals.now(), 1);
  equal(Date.now() > 1, true);
  refuses(() => (inside.fetch = 1), 'NO_BINDING');
});

behaviour('intrusive: a global is live before and after', () => {
  expropriate(globals).installed = 'own';
  equal(globals.late(), 'own');
  equal(globalThis.installed, undefined);

  restoreAll();
  equal(globals.late(), 'absent');
  globalThis.installed = 'later';
  equal(globals.late(), 'later');
  delete globalThis.installed;
});

behaviour('intrusive: a global that the module assigns, in every way', () => {
  globalThis.counter = 0;
  deepEqual(globals.assign(), [1, 2, 3, 4, 6]);
  equal(globalThis.counter, 6);

  globalThis.counter = 'outer';
  expropriate(globals).counter = 0;
  deepEqual(globals.assign(), [1, 2, 3, 4, 6]);
  deepEqual([globalThis.counter, expropriate(globals).counter], ['outer', 6]);
  delete globalThis.counter;
});

behaviour('intrusive: the mark leaves closed what was closed', () => {
  deepEqual(Object.keys(expropriate(tagged)), ['a', 'c']);
});

behaviour('intrusive: a tag inside a function shows its latest call, with no file mark', () => {
  const inside = expropriate(inner);
  refuses(() => inside.next, 'NOT_RUN', /'next'/);
  inner.counter(1);
  inner.counter(2);
  equal(inside.next(), 2);

  const [first, second] = [inner.priced(1), inner.priced(2)];
  inside.rate = 9;
  deepEqual([first(), second()], [1, 9]);
  refuses(() => (inside.Date = 1), 'NO_BINDING');
});

behaviour('intrusive: an inner tag closes nothing, and takes no name that is taken', () => {
  inner.clashing();
  equal(expropriate(inner).other, 1);
});
