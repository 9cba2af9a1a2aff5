// What a load of CommonJS checks and decides before its copy runs.
import { load, loadSync, missing, mock, mocksOf, partial, redirect } from 'expropriate';
import { deepEqual, equal, refuses, rejects } from '../check.js';
import { behaviour } from '../suite.js';

const fake = () => 'fake';

behaviour('load: the options must be an object', async () => {
  await rejects(load('./absent.js', 'deep'), 'BAD_ARGUMENT', /an object of options/);
});

behaviour('load: mocksOf takes only a copy', () => {
  refuses(() => mocksOf(1), 'BAD_ARGUMENT', /what load\(\) or loadSync\(\) returned/);
});

behaviour('mock: a glob for imports cannot have a helper inside its value', () => {
  const mocking = () => mock('**/*.css', { default: partial({}) }, { imports: true });
  refuses(mocking, 'BAD_ARGUMENT', /partial\(\) cannot work/);
});

behaviour(
  'load: partial may give a builtin a default, and checks no names on empty exports',
  () => {
    const mocks = { os: partial({ default: 1 }), './empty.cjs': partial({ later: fake }) };
    const copy = loadSync('./fixtures/plans/empty-user.cjs', { mocks });
    equal(copy.os.default, 1);
    equal(copy.empty.later(), 'fake');
  },
);

behaviour('load: redirect() looks for the mock of a builtin at the root', () => {
  const loading = () =>
    loadSync('./fixtures/plans/os-user.cjs', { mocks: { 'node:os': redirect() } });
  refuses(loading, 'UNRESOLVED', /redirects to .*__mocks__.os, which/);
});

behaviour(
  'load: mocksOf makes a mock that nothing asked for, and a missing one is undefined',
  () => {
    const mocks = { './mixed.cjs': partial({ a: fake }), absent: missing(), './*.css': {} };
    const copy = loadSync('./fixtures/shapes/user.cjs', { mocks });
    const doubles = mocksOf(copy);

    deepEqual(Object.keys(doubles), ['./mixed.cjs', 'absent']);
    equal(doubles.absent, undefined);
    equal(doubles['./mixed.cjs'], copy.require('./mixed.cjs'));
  },
);

behaviour(
  "load: a glob's doubles are shown as the root would name them, and share no write",
  () => {
    const mocks = { './lib/*.db.cjs': partial({ run: fake }) };
    const copy = loadSync('./fixtures/plans/lib-user.cjs', { deep: true, mocks });
    mocksOf(copy)['./lib/a.db.cjs'].run = () => 'written';
    equal(copy[0].run(), 'written');
    equal(copy[1].run(), 'fake');
  },
);

behaviour('load: a write to the double of a package reaches an install that loads later', () => {
  const copy = loadSync('./fixtures/plans/twice-user.cjs', {
    mocks: { twice: partial({ run: fake }) },
  });
  mocksOf(copy).twice.run = () => 'written';
  equal(copy.other().run(), 'written');
});
