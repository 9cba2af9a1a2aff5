// What a copy is, and what it shares with the rest of the process.
import { join } from 'node:path';
import { expropriate, load, mocksOf, restoreAll } from 'expropriate';
import { deepEqual, equal, match, notEqual, ok, refuses, rejectionOf, rejects } from '../check.js';
import { isEsm } from '../set-up.js';
import { behaviour, warns } from '../suite.js';
import cache from './fixtures/copy/cache.cjs';
import requires from './fixtures/later.cjs';

const get = async (specifier) =>
  isEsm ? import(/* @vite-ignore */ specifier) : require(specifier);

const where = requires.later('./copy/where.cjs');

const USER = './fixtures/users/user.js';
const fake = { query: () => 'fake' };
const mocks = { './db.js': fake };

behaviour('load: a plain mock replaces the module, which never runs', async () => {
  globalThis.dbRuns = 0;
  const frozen = Object.freeze({ ...fake });
  const copy = await load('./fixtures/users--unrun/user.js', { mocks: { './db.js': frozen } });

  equal(copy.run(), 'fake');
  equal(globalThis.dbRuns, 0);
  equal(mocksOf(copy)['./db.js'], frozen);
  deepEqual(
    cache.files().filter((file) => file.includes('users--unrun')),
    [],
  );
  deepEqual(Object.keys(copy).sort(), ['bump', 'run']);
});

behaviour('load: a copy shares no state with another, or with a later import', async () => {
  const file = './fixtures/users--state/user.js';
  const copy = await load(file, { mocks });
  const shared = await get(file);
  equal(shared.run(), 'real');

  copy.bump();
  copy.bump();
  equal(shared.bump(), 1);
  equal((await load(file)).bump(), 1);
  equal(expropriate(copy).count, 2);
  equal(expropriate(shared).count, 1);
  equal(expropriate(file).count, 1);
});

behaviour('load: four loads at once with plain mocks do not mix', async () => {
  const answering = (n) => load(USER, { mocks: { './db.js': { query: () => n } } });
  const copies = await Promise.all([1, 2, 3, 4].map(answering));
  deepEqual(
    copies.map((copy) => copy.run()),
    [1, 2, 3, 4],
  );
});

behaviour(
  'load: a write to a mocked import changes neither the mock nor another copy',
  async () => {
    const copy = await load(USER, { mocks });
    const other = await load(USER, { mocks });
    expropriate(copy).query = () => 'changed';
    equal(copy.run(), 'changed');
    equal(other.run(), 'fake');
    equal(fake.query(), 'fake');

    restoreAll();
    equal(copy.run(), 'fake');
  },
);

behaviour('load: a copy of CommonJS shows the real file', async () => {
  const copy = await load('./fixtures/copy/where.cjs');
  deepEqual(copy.where(), where.where());
  equal(copy.frame(), where.frame());
  match(copy.frame(), /where\.cjs:\d+:\d+\)$/);
});

behaviour('load: mocks hold for what a copy loads later', async () => {
  const copy = await load('./fixtures/copy/later.js', {
    mocks: { ...mocks, 'node:os': { EOL: 'fake' } },
  });
  equal((await copy.named()).query(), 'fake');
  equal(await copy.named(), await copy.named());
  equal((await copy.computed('os')).EOL, 'fake');
  equal((await copy.imported()).query(), 'fake');
  equal((await copy.computed('node:path')).join, join);
  match((await rejectionOf(copy.computed('./absent.js'))).code, /MODULE_NOT_FOUND/);
});

behaviour('load: a copy of a closed file is mocked, and says why it is out of reach', async () => {
  const copy = await load('./fixtures/copy/closed.js', { mocks });
  equal(copy.run(), 'fake');
  refuses(() => expropriate(copy), 'OUT_OF_REACH', /@expropriate none/);
});

behaviour('load: a copy in intrusive mode keeps its mocks, globals and import()', async () => {
  const copy = await load('./fixtures/copy/intrusive.js', { mocks, globals: { VERSION: 1 } });
  deepEqual(await copy.run(), ['fake', 1, 'fake']);
});

behaviour('load: from names the file to resolve from', async () => {
  const from = join(where.where()[1], 'below/absent.cjs');
  equal((await load('../user.js', { from })).run(), 'real');
});

behaviour('load: a copy that throws leaves no mock behind', async () => {
  const error = await rejectionOf(load('./fixtures/copy/throws.js', { mocks }));
  equal(error.message, 'fake');
  equal((await load('./fixtures/copy/user.js')).run(), 'real');
  equal((await get('./fixtures/copy/user.js')).run(), 'real');
});

const FIRST = './fixtures/globals/first.js';
const globals = { fetch: () => 'fake', process: { pid: 0 }, VERSION: 7 };

behaviour('load: globals are shadowed from the first statement, in the copy alone', async () => {
  const copy = await load(FIRST, { globals });
  deepEqual(copy.first, ['fake', 0, 7]);
  notEqual(process.pid, 0);
  equal(globalThis.VERSION, undefined);
});

behaviour('load: a global that is not shadowed follows what the test installs later', async () => {
  const copy = await load(FIRST, { globals });
  const RealDate = Date;
  globalThis.Date = { now: () => 5 };
  const now = copy.now();
  globalThis.Date = RealDate;
  equal(now, 5);

  globalThis.installedLater = 1;
  equal(copy.late(), 1);
});

behaviour('load: globals refuses a name that the module declares, or that is no name', async () => {
  await rejects(load(FIRST, { globals: { first: 1 } }), 'BAD_ARGUMENT', /declares/);
  for (const name of ['a;b', 'class', 'await']) {
    await rejects(load(FIRST, { globals: { [name]: 1 } }), 'BAD_ARGUMENT');
  }
});

behaviour('load: a global that the module never uses warns', async () => {
  await load('./fixtures/globals/uses-none.js', { globals: { fetch: 1 } });
  warns(/UNUSED_GLOBAL: 'fetch' .*uses-none/);
  await load('./fixtures/globals/uses-none.js', { globals: { Date: 1 }, allowUnused: true });
});

const TOP = './fixtures/deep/top.js';

behaviour('load: deep passes a cached module, and copies only what is on the path', async () => {
  const shared = await get(TOP);
  const { Thing } = await get('./fixtures/deep/thing.js');
  const copy = await load(TOP, { deep: true, mocks });
  equal(copy.viaMiddle(), 'fake');
  equal(shared.viaMiddle(), 'real');
  ok(copy.make() instanceof Thing);
  equal(copy.time, shared.time);

  const timed = await load(TOP, { deep: true, globals: { Date: { now: () => 1 } } });
  equal(timed.time(), 1);
  ok(timed.make() instanceof Thing);
  notEqual(shared.time(), 1);
});

behaviour('load: a mock that only a dependency imports asks for deep', async () => {
  await rejects(load(TOP, { mocks }), 'UNUSED_MOCK', /'\.\/db\.\w+'.*top\.\w+.*deep: true/);
});
