// What a load refuses, and that it names the key, the module and the fix.
import { load, loadSync, mocksOf } from 'expropriate';
import { equal, refuses, rejects } from '../check.js';
import { behaviour } from '../suite.js';

const USER = './fixtures/users/user.js';
const fake = { query: () => 'fake' };
const mocks = { './db.js': fake };

behaviour('load: strict names the dependency, and allow takes a key or a glob', async () => {
  await rejects(
    load(USER, { strict: true }),
    'UNMOCKED',
    /user\.\w+ depends on '\.\/db\.\w+'.*'allow'/,
  );
  equal((await load(USER, { strict: true, allow: ['./db.js'] })).run(), 'real');
  equal((await load(USER, { strict: true, allow: ['./*'] })).run(), 'real');
  equal((await load(USER, { strict: true, mocks })).run(), 'fake');
});

behaviour('load: strict refuses even if the module catches the error', async () => {
  await rejects(load('./fixtures/copy/catches.cjs', { strict: true }), 'UNMOCKED');
});

behaviour('load: verify names the kinds that differ, and a typo', async () => {
  const using = (value) => load(USER, { verify: true, mocks: { './db.js': value } });
  await using(fake);
  await rejects(using({ query: 1 }), 'MOCK_MISMATCH', /'query' is a number.*a function/);
  await rejects(using({ ...fake, qeury() {} }), 'UNKNOWN_EXPORT', /'qeury'.*'query'/);
});

behaviour('load: a key that does not resolve is refused with the fix', async () => {
  const absent = load(USER, { mocks: { './absent.js': {} } });
  await rejects(
    absent,
    'UNRESOLVED',
    /'\.\/absent\.\w+' does not resolve from .*user\.\w+.*virtual\(\)/,
  );

  const fromTest = load(USER, { mocks: { './fixtures/users/db.js': fake } });
  await rejects(
    fromTest,
    'UNRESOLVED',
    /resolves from the test file but not from the module under test.*use '\.\/db\.\w+'/,
  );

  const fromBelow = load('./fixtures/keys/fs-user.js', { mocks: { './fixtures/store.js': fake } });
  await rejects(fromBelow, 'UNRESOLVED', /use '\.\.\/store\.\w+'/);
});

behaviour('load: a mock that nothing imports needs allowUnused', async () => {
  await rejects(load(USER, { mocks: { ...mocks, os: {} } }), 'UNUSED_MOCK', /'os'.*allowUnused/);
  await load(USER, { mocks: { ...mocks, os: {} }, allowUnused: true });
});

behaviour("load: a typo in a builtin's mock is refused with the right name", async () => {
  const loading = load('./fixtures/keys/fs-user.js', { mocks: { fs: { readFileSink() {} } } });
  await rejects(
    loading,
    'UNKNOWN_EXPORT',
    /'fs' for .*fs-user\.\w+ has 'readFileSink'.*'readFileSync'/,
  );
});

behaviour('load: wrong arguments are refused, and leave no mock behind', async () => {
  await rejects(load('./absent.js'), 'UNRESOLVED');
  await rejects(load(USER, mocks), 'BAD_OPTION', /inside 'mocks'/);
  await rejects(load(USER, { deep: 'yes' }), 'BAD_OPTION', /"deep"/);
  await rejects(load(7), 'BAD_ARGUMENT');
  await rejects(load('node:fs'), 'CANNOT_COPY');
  refuses(() => loadSync('node:fs'), 'CANNOT_COPY', /not a JavaScript/);
  refuses(() => mocksOf({}), 'BAD_ARGUMENT');
  equal((await load(USER)).run(), 'real');
});
