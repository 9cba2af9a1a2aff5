// What replace, fresh and main change before a module's first statement runs.
import { expropriate, load, partial } from 'expropriate';
import { deepEqual, equal, match, notEqual, rejectionOf, rejects } from '../check.js';
import { isEsm, sources } from '../set-up.js';
import { behaviour } from '../suite.js';

const get = async (specifier) =>
  isEsm ? import(/* @vite-ignore */ specifier) : require(specifier);

const SCRIPT = './fixtures/start/script.js';
const client = { url: 'fake' };
const values = {
  client,
  host: undefined,
  only: 5,
  Client: class {},
  later: 6,
  twice: 7,
  main() {},
};

behaviour(
  'load: replace holds from the first statement, in every form of declaration',
  async () => {
    const copy = await load(SCRIPT, { replace: values });
    deepEqual(copy.read(), {
      early: [client, 'function'],
      client,
      url: 'fake/',
      host: undefined,
      number: 2,
      rest: { more: 3 },
      only: 5,
      later: 6,
      twice: 7,
    });
    equal((await rejectionOf(get(SCRIPT))).name, 'ReferenceError');
  },
);

behaviour('load: replace moves no line', async () => {
  const copy = await load(SCRIPT, { replace: values });
  match(copy.frame(), /script\.\w+:23:\d+\)?$/);
});

behaviour('load: each copy has its own values of replace, which its handle can write', async () => {
  const copy = await load(SCRIPT, { replace: values });
  const other = await load(SCRIPT, { replace: { ...values, number: 9 } });
  equal(copy.read().number, 2);
  equal(other.read().number, 9);
  equal(expropriate(copy).later, 6);

  expropriate(copy).later = 8;
  equal(copy.read().later, 8);
  equal(other.read().later, 6);
});

const guarded = (replace) => load('./fixtures/start/guarded.js', { replace });

behaviour('load: replace refuses what the handle would', async () => {
  await rejects(guarded({ cuont: 1 }), 'NO_BINDING', /'count'/);
  await rejects(guarded({ closed: 1 }), 'NO_BINDING', /closed by/);
  await rejects(guarded({ fixed: 1 }), 'READ_ONLY');
  await rejects(guarded({ count: partial({}) }), 'BAD_ARGUMENT', /^partial\(\)/);
  await rejects(
    load('./fixtures/start/none.js', { replace: { a: 1 } }),
    'OUT_OF_REACH',
    /@expropriate none/,
  );
});

behaviour('load: replace takes what a require gave, and leaves an import to mocks', async () => {
  const loading = guarded({ sep: 1 });
  if (sources === 'commonjs') equal(expropriate(await loading).sep, 1);
  else await rejects(loading, 'READ_ONLY', /'node:path' in 'mocks'/);
});

behaviour('load: replace works in intrusive mode, and inside a wrapper', async () => {
  const replace = { now: 1, start: () => 2, stop: () => 3 };
  deepEqual((await load('./fixtures/start/wrapped.js', { replace })).seen, [1, 2, 3]);
});

behaviour('load: fresh shares packages alone, and mocks go only as deep as asked', async () => {
  const top = './fixtures/fresh/top.js';
  const plain = await load(top, { fresh: true });
  const mocked = await load(top, {
    fresh: true,
    allowUnused: true,
    mocks: { os: { EOL: 'fake' } },
  });
  const shared = await get(top);

  for (const instance of [plain, mocked, shared]) {
    deepEqual(instance.next(), [1, 1]);
    equal(instance.token, shared.token);
  }
  notEqual(mocked.eol, 'fake');
});

behaviour('load: a script with a shebang and no extension loads as the entry point', async () => {
  const tool = isEsm ? '../copies-esm/fixtures/bin/tool' : './fixtures/bin/tool';
  let runs = 0;
  const replace = { main: () => runs++ };
  await load(tool, { replace });
  equal(runs, 0);

  const copy = await load(tool, { replace, main: true });
  deepEqual(expropriate(copy).parse('a,b'), ['a', 'b']);
  equal(runs, 1);
});
