// How the imports of a copy get their mocks, in the forms that are rarely used.
import { auto, lazy, load, mock, mocksOf, partial } from 'expropriate';
import { deepEqual, equal, rejects } from '../check.js';
import { behaviour, warns } from '../suite.js';

const stubs = auto(() => () => 'fake');

behaviour('load: an import made by Function(), without new, gets the mock', async () => {
  const copy = await load('./fixtures/rare/called-function.cjs', {
    mocks: { './one.mjs': { n: 2 } },
  });
  equal((await copy.get()).n, 2);
});

behaviour('load: an import through an indirect eval warns that mocks may miss it', async () => {
  await load('./fixtures/rare/indirect-eval.js', { mocks: { './one.js': { n: 2 } } });
  warns(/OPAQUE_MODULE.*indirect-eval.*indirect eval/);
});

behaviour(
  'load: a default that the real module goes on changing stays live under partial',
  async () => {
    const mocks = { './live-default.js': partial({ other: 2 }) };
    const copy = await load('./fixtures/rare/live-default-user.js', { mocks });
    equal(copy.run(), 1);

    mocksOf(copy)['./live-default.js'].added = 1;
    equal(mocksOf(copy)['./live-default.js'].added, 1);
  },
);

behaviour(
  'load: auto of the copy itself, in a cycle, gets the exports once they exist',
  async () => {
    const copy = await load('./fixtures/rare/cycle.js', {
      deep: true,
      mocks: { './cycle.js': stubs },
    });
    equal(copy.read(), 'fake');
  },
);

behaviour('load: a name that is imported and that a helper lacks is an error', async () => {
  const ofEsm = load('./fixtures/rare/lacking.js', { mocks: { './one.js': partial({}) } });
  await rejects(ofEsm, 'MISSING_EXPORT', /imports 'absent'/);

  const ofCommonJs = load('./fixtures/rare/lacking-in-commonjs.js', {
    mocks: { './one.cjs': partial({}) },
  });
  await rejects(ofCommonJs, 'MISSING_EXPORT', /imports 'absent'/);
});

behaviour(
  "load: import() of a Proxy mock gives the real module's names, and any other",
  async () => {
    const any = new Proxy(
      {},
      { get: (_, name) => (name === 'then' ? undefined : `fake ${String(name)}`) },
    );
    const copy = await load('./fixtures/rare/computed.js', { mocks: { './one.js': any } });
    const { n, other } = await copy.get('./one.js');
    equal(n, 'fake n');
    equal(other, 'fake other');
  },
);

behaviour('mock: two copies that ask at once call an asynchronous factory once', async () => {
  let calls = 0;
  mock(
    './fixtures/rare/lazily.cjs',
    lazy(async () => ({ n: ++calls })),
  );
  const file = './fixtures/rare/lazily-user.js';
  const [first, second] = await Promise.all([load(file), load(file)]);
  equal(first.n, 1);
  equal(second.n, 1);
});

behaviour('load: two barrels that pass a partial mock on agree on the real bindings', async () => {
  const mocks = { './origin.js': partial({ a: 5 }) };
  const copy = await load('./fixtures/barrels/top.js', { deep: true, mocks });
  deepEqual({ ...copy }, { a: 5, b: 2 });
});
