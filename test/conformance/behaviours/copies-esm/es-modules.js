import { load, mock, mocksOf, partial } from 'expropriate';
import { deepEqual, equal, errorOf, match } from '../check.js';
import { behaviour } from '../suite.js';

const CLIENT = './fixtures/client.js';
const source = { origin: 'fake' };
const fakeFs = () => partial({ readFileSync: () => 'fake' });
const readWith = (readers) => readers.map(({ read }) => read('/no/such/file'));

behaviour('load: meta reaches each module below that reads import.meta', async () => {
  const copy = await load(CLIENT, { deep: true, meta: { env: { API: '/v1' } } });
  equal(copy.base(), '/v1');
});

behaviour(
  "load: a copy's import.meta is that of its file, and main makes it the entry",
  async () => {
    const meta = (await load(CLIENT, { main: true })).meta();
    match(meta.url, /^file:.*\/fixtures\/client\.\w+$/);
    equal(meta.main, true);
  },
);

behaviour('load: mocks hold for a later import(), named or computed', async () => {
  const copy = await load(CLIENT, { mocks: { './source.js': source } });
  deepEqual([await copy.later(), await copy.computed('./source.js')], ['fake', 'fake']);
});

behaviour('load: copies and shared modules run in the order of their imports', async () => {
  const copy = await load('./fixtures/ordered.js', {
    deep: true,
    mocks: { './source.js': source },
  });
  deepEqual(copy.order, ['first fake', 'second']);
});

behaviour('load: deep reaches into an installed ES package', async () => {
  const options = { deep: true, mocks: { 'node:fs': fakeFs() } };
  const copy = await load('./fixtures/late-reader.js', options);
  deepEqual(readWith(await copy.readers()), ['fake', 'fake']);
});

behaviour("load: a write to a helper's double is seen by the copy's import", async () => {
  const copy = await load('./fixtures/user.js', { mocks: { './source.js': partial(source) } });
  mocksOf(copy)['./source.js'].origin = 'written';
  equal(copy.tell(), 'written');
});

behaviour('mock: with imports it reaches a later import, until its undo', async () => {
  const undo = mock('./fixtures/source.js', partial(source), { imports: true });
  equal((await import('./fixtures/outer-user.js')).tell(), 'fake');
  undo();
  equal((await import('./fixtures/outer-user.js')).tell(), 'real');
});

behaviour('mock: with imports it holds in a cycle, from either end', async () => {
  for (const entry of ['./fixtures/ping-user.js', './fixtures/pong.js']) {
    const undo = mock('./fixtures/ping.js', partial({ ping: () => 'fake' }), { imports: true });
    equal((await import(/* @vite-ignore */ entry)).pong(), 'fake');
    undo();
  }
});

behaviour('mock: with imports it reaches into installed packages, until its undo', async () => {
  const undo = mock('node:fs', fakeFs(), { imports: true, allowUnused: true });
  const { readers } = await import('./fixtures/late-reader.js');
  deepEqual(readWith(await readers()), ['fake', 'fake']);
  undo();

  const afresh = await import('./fixtures/late-reader.js');
  for (const reader of await afresh.readers()) {
    equal(errorOf(() => readWith([reader])).code, 'ENOENT');
  }
});
