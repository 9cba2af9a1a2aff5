import { expropriate } from 'expropriate';
import { vi } from 'vitest';
import { deepEqual, equal } from '../check.js';
import { behaviour } from '../suite.js';

behaviour('instances: one with a query does not take the place of the plain one', async () => {
  const plain = await import('./fixtures/rate.js');
  const queried = await import('./fixtures/rate.js?again');
  expropriate('./fixtures/rate.js').RATE = 10;
  expropriate(queried).RATE = 5;
  deepEqual([queried.scale(1), plain.scale(1)], [5, 10]);
  equal(expropriate('./fixtures/rate.js?again').RATE, 5);
});

behaviour(
  'instances: after resetModules, a write by specifier reaches the next import',
  async () => {
    await import('./fixtures/rate.js');
    vi.resetModules();
    expropriate('./fixtures/rate.js').RATE = 10;
    equal((await import('./fixtures/rate.js')).scale(1), 10);
  },
);

behaviour('instances: after resetModules and an import, a specifier names that one', async () => {
  vi.resetModules();
  const next = await import('./fixtures/rate.js');
  expropriate('./fixtures/rate.js').RATE = 10;
  equal(next.scale(1), 10);
});

behaviour(
  'instances: a write by specifier reaches the import of an automocked module',
  async () => {
    vi.doMock('./fixtures/automocked.js');
    const mocked = await import('./fixtures/automocked.js');
    expropriate('./fixtures/automocked.js').RATE = 10;
    equal(mocked.scale(1), 10);
  },
);

behaviour('instances: a write by specifier reaches a module behind spies', async () => {
  vi.doMock('./fixtures/spied.js', { spy: true });
  const spied = await import('./fixtures/spied.js');
  expropriate('./fixtures/spied.js').RATE = 10;
  equal(spied.scale(1), 10);
});
