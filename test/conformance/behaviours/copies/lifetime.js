// When a `mock()` begins and ends. test/edges/mock-sequences.test.ts has generated runs of it.
import { load, mock, partial, restoreAll } from 'expropriate';
import { equal, refuses } from '../check.js';
import { isEsm, seesRequiredFiles } from '../set-up.js';
import { behaviour, warns } from '../suite.js';
import requires from './fixtures/later.cjs';

const get = async (specifier) =>
  isEsm ? import(/* @vite-ignore */ specifier) : require(specifier);

const fake = { query: () => 'fake' };
const mockDb = (file, options) => mock(file, fake, { imports: isEsm, ...options });

behaviour('mock: it holds for later loads until it is undone, and a key beats it', async () => {
  const db = './fixtures/users--loads/db.js';
  const run = async (options) => (await load('./fixtures/users--loads/user.js', options)).run();
  equal(await run(), 'real');

  const undo = mock(db, fake);
  equal(await run(), 'fake');
  equal(await run({ mocks: { './db.js': { query: () => 'own' } } }), 'own');
  undo();
  equal(await run(), 'real');

  mock(db, partial(fake));
  equal(await run({ strict: true }), 'fake');
  restoreAll();
  equal(await run(), 'real');
});

behaviour('mock: a persistent one outlasts restoreAll, and ends with its own undo', async () => {
  const db = './fixtures/users--persistent/db.js';
  const user = './fixtures/users--persistent/user.js';
  const undo = mockDb(db, { persistent: true });
  restoreAll();
  equal((await get(user)).run(), 'fake');
  restoreAll();
  equal((await load(user)).run(), 'fake');

  undo();
  equal((await get(user)).run(), 'real');
  refuses(() => mockDb(db, { persistent: 1 }), 'BAD_OPTION', /persistent/);
});

behaviour('mock: one that comes after its importer warns, though another uses it', async () => {
  const user = './fixtures/users--late/user.js';
  await get(user);
  const undo = mockDb('./fixtures/users--late/db.js');
  equal((await get('./fixtures/users--late/other-user.js')).run(), 'fake');
  equal((await get(user)).run(), 'real');

  undo();
  warns(/LATE_MOCK: mock\('\S*users--late\/db\.\w+'\) .*: \S*\/user\.\w+\. Get a copy/);
});

behaviour('mock: one that comes late does not warn if the test goes on with a copy', async () => {
  const user = './fixtures/users--copied/user.js';
  await get(user);
  const undo = mockDb('./fixtures/users--copied/db.js');
  equal((await load(user)).run(), 'fake');
  undo();
});

behaviour("mock: the test's own import of a double is no use of it", async () => {
  const db = './fixtures/users--own/db.js';
  const undo = mockDb(db);
  equal((await get(db)).query(), 'fake');

  undo();
  warns(/UNUSED_MOCK: .*users--own.*anything but the test itself/);
});

behaviour('mock: what a copy imports later gets the mocks that hold by then', async () => {
  const undo = mockDb('./fixtures/users--ended/db.js', { allowUnused: true });
  const copy = await load('./fixtures/users--ended/late-user.js');
  undo();
  equal((await copy.open()).query(), 'real');
});

behaviour('mock: one that comes late warns of a module that kept no name for the real one', () => {
  requires.later('./required--unnamed/early-user.cjs');
  const undo = mock('./fixtures/required--unnamed/db.cjs', fake);
  equal(requires.later('./required--unnamed/user.cjs').run(), 'fake');

  undo();
  // In Vitest a required file passes no plugin. It passes Node's hook under `expropriate run`, but for a vm pool.
  if (seesRequiredFiles) warns(/LATE_MOCK: .*required--unnamed\/early-user\.cjs/);
});
