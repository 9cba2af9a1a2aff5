// What Node's loaders and its `process` offer is the same with the switch off and on.
import { join } from 'node:path';
import { TOOLS } from '../support/project';
import { VITESTS } from '../support/runners';
import { sameOffAndOn } from './left-on/compare';

for (const major of [20, 22, 24, 26]) {
  const binary = join(TOOLS, `node-${major}/bin/node`);
  // Once Node 20 has a loader, it reads an imported file on another thread, past the test's stubs.
  const ways = major === 20 ? ['require'] : ['require', 'import'];

  sameOffAndOn([
    {
      name: `Node ${major}: its loaders, import attributes and mocks`,
      fixture: 'node-features',
      binary,
      alsoWarm: true,
      args: ['--experimental-test-module-mocks', 'features.mjs'],
      features: 27,
      transforms: ['rate.mjs', 'plain.cjs', 'hooked.js'],
    },
    {
      name: `Node ${major}: a stub on each function of its modules`,
      fixture: 'node-stubs',
      binary,
      alsoWarm: true,
      args: ['stub-each.cjs', ...ways],
      features: 2 * ways.length,
      transforms: ['plain.cjs', 'marked.cjs'],
    },
  ]);
}

sameOffAndOn([
  {
    name: 'Vitest: another object in the place of process',
    fixture: 'stubbed-process',
    links: { vitest: VITESTS[5] },
    args: [join(VITESTS[5], 'vitest.mjs'), 'run'],
    features: 1,
    transforms: ['platform.mjs'],
  },
]);
