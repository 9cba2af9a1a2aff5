// How a copy of CommonJS runs, in the forms that are rarely used.
import { expropriate, load, loadSync, mock, mocksOf, partial } from 'expropriate';
import { deepEqual, equal, errorOf } from '../check.js';
import { host } from '../set-up.js';
import { behaviour } from '../suite.js';
import requires from './fixtures/later.cjs';

behaviour("load: a copy's require refuses what is no string, as the host's does", () => {
  const error = errorOf(() => loadSync('./fixtures/rare/requires-number.cjs'));
  equal(error.name, 'TypeError');
  if (host !== 'jest') equal(error.code, 'ERR_INVALID_ARG_TYPE');
});

behaviour('load: a copy may export a primitive, and __dirname may be given as a global', () => {
  equal(loadSync('./fixtures/rare/dirname.cjs', { globals: { __dirname: '/fake' } }), '/fake');
});

behaviour('mock: one that stands on a copy is made for that load alone', () => {
  mock('./fixtures/rare/middle.cjs', partial({ other: () => 'fake' }));
  const using = (name) =>
    loadSync('./fixtures/rare/top.cjs', { deep: true, mocks: { './low.cjs': { name } } });
  equal(using('first').name, 'first');
  equal(using('second').name, 'second');
});

behaviour('mock: it gives compiled code its default, and leaves a missing module missing', () => {
  mock('./fixtures/compiled--default/empty.cjs', { default: 'fake' });
  equal(requires.later('./compiled--default/default-user.by-tsc.cjs').read(), 'fake');
  equal(errorOf(() => requires.later('./absent.cjs')).code, 'MODULE_NOT_FOUND');
});

behaviour(
  'load: a compiled import takes an instance whole, and its methods with their this',
  () => {
    class Counter {
      count = 0;
      next() {
        return ++this.count;
      }
    }
    const mocks = { './empty.cjs': new Counter() };
    const copy = loadSync('./fixtures/compiled/instance-user.by-tsc.cjs', { mocks });
    deepEqual(copy.run(), [1, 2, ['count']]);
  },
);

behaviour('load: a function made from text may speak of an import and make none', async () => {
  equal((await load('./fixtures/rare/made-from-text.cjs')).word(), 'import');
});

behaviour('load: the exports of a copy show nothing of ours, and may be frozen or a Proxy', () => {
  const copies = ['plain', 'frozen', 'proxy'].map((name) =>
    loadSync(`./fixtures/rare/${name}.cjs`),
  );
  deepEqual(copies.map(Reflect.ownKeys), [['a'], [], []]);
  deepEqual(
    copies.map((copy) => expropriate(copy).hidden),
    [1, 2, 3],
  );
  deepEqual(copies.map(mocksOf), [{}, {}, {}]);
});
