import { dirname, join } from 'node:path';
import { SUPPORTED } from '../../../src/hosts/common/runner';
import { chromiumOptions } from '../../support/chromium';
import { PINS, VITESTS } from '../../support/runners';

const withProvider = (name) => (args) => [...args, '--coverage', `--coverage.provider=${name}`];

const linksFor = (major, names) =>
  Object.fromEntries(names.map((name) => [name, join(dirname(VITESTS[major]), name)]));

const PACKAGES = ['vitest', '@vitest/coverage-v8', '@vitest/coverage-istanbul'];

const vitest = (major) => ({
  host: 'vitest',
  adapter: 'vitest',
  row: `Vitest ${SUPPORTED.Vitest} on Vite ${SUPPORTED.Vite}`,
  sources: 'esm',
  type: 'module',
  groups: ['runners', 'vitest'],
  configs: ['vitest.config.mjs'],
  links: linksFor(major, PACKAGES),
  args: () => [join(VITESTS[major], 'vitest.mjs'), 'run'],
  coverage: { v8: withProvider('v8'), istanbul: withProvider('istanbul') },
});

const IN_CHROMIUM = {
  ...vitest(5),
  links: linksFor(5, [...PACKAGES, '@vitest/browser-playwright']),
  row: "Vitest's browser mode",
  launch: chromiumOptions,
};

const inPool = (pool) => ({ ...vitest(5), name: `Vitest 5, ${pool}`, config: { pool } });

export const VITEST_SET_UPS = [
  ...['forks', 'threads', 'vmForks', 'vmThreads'].map(inPool),
  { ...vitest(5), name: 'Vitest 5, no isolation', config: { isolate: false } },
  {
    ...vitest(5),
    name: 'Vitest 5, TypeScript, module cache',
    sources: 'typescript',
    byVariable: true,
    config: { fsModuleCache: true, fsModuleCachePath: 'node_modules/.modules' },
    keepsCache: true,
  },
  {
    ...vitest(5),
    name: "Vitest 5, Node's loader",
    host: 'node',
    row: 'viteModuleRunner: false',
    byVariable: true,
    config: { experimental: { viteModuleRunner: false } },
    // Vitest itself refuses istanbul here.
    coverage: { v8: withProvider('v8') },
  },
  { ...IN_CHROMIUM, name: 'Vitest 5, Chromium' },
  {
    ...IN_CHROMIUM,
    name: 'Vitest 5, Chromium, Svelte',
    groups: ['svelte'],
    packages: ['svelte', '@sveltejs/vite-plugin-svelte'],
    coverage: {},
  },
  {
    ...vitest(5),
    name: 'Vitest 5, jsdom, Vue',
    groups: ['vue', 'vitest'],
    config: { environment: 'jsdom' },
    packages: ['jsdom', 'vue', '@vitejs/plugin-vue'],
    coverage: {},
  },
  {
    ...vitest(5),
    name: 'Vitest 5, jsdom',
    config: { environment: 'jsdom' },
    packages: ['jsdom'],
    coverage: {},
  },
  { ...vitest(4), name: 'Vitest 4' },
  { ...vitest(3), name: 'Vitest 3' },
];

export const PINNED_VITESTS = PINS.flatMap(({ modules, versions }) =>
  ['forks', 'vmThreads'].map((pool) => ({
    ...vitest(5),
    name: `Vitest ${versions.vitest}, Vite ${versions.vite}, ${pool}`,
    versions: { vitest: versions.vitest, vite: versions.vite },
    config: { pool },
    links: { vitest: join(modules, 'vitest') },
    args: () => [join(modules, 'vitest/vitest.mjs'), 'run'],
  })),
);
