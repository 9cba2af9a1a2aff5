import { auto, lazy, load, mocksOf, partial, redirect } from 'expropriate';
import { deepEqual, equal } from '../check.js';
import { behaviour } from '../suite.js';

const using = (store) => load('./fixtures/service.js', { mocks: { './store.js': store } });

behaviour('load: partial keeps the rest, and mocksOf has the double', async () => {
  const copy = await using(partial({ query: () => 'fake' }));
  deepEqual([copy.list()[0], copy.stop()], ['fake', 'closed']);
  equal(mocksOf(copy)['./store.js'].query(), 'fake');
});

behaviour("load: auto with the host's own fn spies, and runs the real function", async ({ fn }) => {
  const copy = await using(auto(fn.make));
  equal(copy.stop(), 'closed');
  equal(fn.callCount(mocksOf(copy)['./store.js'].close), 1);
});

behaviour("load: auto with the host's own fn lets a class be constructed", async ({ fn }) => {
  const copy = await load('./fixtures/session.js', { mocks: { './client.js': auto(fn.make) } });
  equal(copy.open('real').name(), 'real');
  equal(fn.callCount(mocksOf(copy)['./client.js'].Client), 1);
});

behaviour('load: auto with a maker that drops the original stubs', async ({ fn }) => {
  const copy = await using(auto(() => fn.stub()));
  equal(copy.stop(), undefined);
});

behaviour('load: redirect and lazy give another module', async () => {
  equal((await using(redirect('./fixtures/other-store.js'))).stop(), 'closed elsewhere');
  equal((await using(lazy(() => partial({ close: () => 'lazy' })))).stop(), 'lazy');
});

behaviour('load: a glob takes each project file that it matches', async () => {
  const copy = await load('./fixtures/service.js', {
    mocks: { './sto*': auto(() => () => 'auto') },
  });
  deepEqual(copy.list(), ['auto', 'real']);
});
