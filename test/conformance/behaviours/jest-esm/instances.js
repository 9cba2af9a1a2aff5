import { jest } from '@jest/globals';
import { expropriate } from 'expropriate';
import { deepEqual, refuses } from '../check.js';
import { behaviour } from '../suite.js';

const RATE = './fixtures/rate.js';

behaviour('instances: after isolateModulesAsync, a specifier names what import gives', async () => {
  const shared = await import(RATE);
  let isolated;
  await jest.isolateModulesAsync(async () => {
    isolated = await import(RATE);
  });
  expropriate(RATE).RATE = 10;
  expropriate(isolated).RATE = 5;
  deepEqual([isolated.scale(1), shared.scale(1)], [5, 10]);
});

behaviour('instances: one with a query does not take the place of the plain one', async () => {
  const [plain, queried] = [await import(RATE), await import(`${RATE}?again`)];
  expropriate(RATE).RATE = 10;
  expropriate(queried).RATE = 5;
  deepEqual([queried.scale(1), plain.scale(1)], [5, 10]);
});

behaviour('instances: a specifier with a query names that instance', async () => {
  const queried = await import(`${RATE}?again`);
  expropriate(`${RATE}?again`).RATE = 5;
  deepEqual(queried.scale(1), 5);
});

behaviour(
  'instances: after resetModules a specifier names none, until the next import',
  async () => {
    const old = await import(RATE);
    jest.resetModules();
    refuses(() => expropriate(RATE), 'OUT_OF_REACH', /new instance/);

    const next = await import(RATE);
    expropriate(RATE).RATE = 10;
    deepEqual([old.scale(1), next.scale(1)], [2, 10]);
  },
);

behaviour("instances: an old barrel's name does not lead to a newer instance", async () => {
  jest.resetModules();
  const old = await import('./fixtures/rate-barrel.js');
  jest.resetModules();
  const next = await import(RATE);
  refuses(() => (expropriate(old).calls = 7), 'READ_ONLY');
  deepEqual([old.calls, next.calls], [0, 0]);
});
