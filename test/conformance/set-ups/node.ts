// The hosts in which Node's own loader runs the tests.
import { bin, NODE, node, TOOL_NODE } from '../../support/project';

const REPORTS = ['--reporter=lcovonly', '--reporter=json-summary'];

const c8 = (args) => [bin('c8'), ...REPORTS, NODE, ...args];
const nyc = (args) => [bin('nyc'), ...REPORTS, NODE, ...args];
const builtIn = (args) => [
  '--test',
  '--experimental-test-coverage',
  ...['--test-reporter=lcov', '--test-reporter-destination=coverage/lcov.info'],
  ...['--test-reporter=spec', '--test-reporter-destination=stdout'],
  ...args,
];

const PLAIN = {
  host: 'node',
  adapter: 'node',
  row: 'node:test',
  onEveryNode: true,
  keepsCache: true,
  args: (entry) => [entry],
  coverage: { c8, "Node's own": builtIn },
};

const TSX = {
  ...PLAIN,
  row: 'tsx',
  sources: 'typescript',
  packages: ['tsx'],
  args: (entry) => ['--import', 'tsx', entry],
  coverage: {
    ...PLAIN.coverage,
    "Node's own, mapped": (args) => builtIn(['--enable-source-maps', ...args]),
  },
  // From Node 22 it follows no map unless asked, and so finds gaps in tsx's output by function alone.
  seesNoLines: "Node's own",
};

export const NODE_SET_UPS = [
  {
    ...PLAIN,
    name: 'Node, ESM',
    sources: 'esm',
    type: 'module',
    groups: ['copies-node'],
    packages: ['fast-check'],
  },
  {
    ...PLAIN,
    name: 'Node, CommonJS',
    sources: 'commonjs',
    type: 'commonjs',
    groups: ['node'],
    coverage: { ...PLAIN.coverage, nyc },
  },
  { ...TSX, name: 'tsx, ESM', type: 'module' },
  { ...TSX, name: 'tsx, CommonJS', type: 'commonjs' },
  {
    ...PLAIN,
    name: "Node's type stripping",
    row: 'type stripping',
    sources: 'typescript',
    type: 'module',
    skip: !node.stripsTypes && 'this Node does not strip types',
  },
];

const MOCHA = {
  host: 'node',
  adapter: 'mocha',
  row: 'mocha',
  packages: ['chai'],
  byVariable: true,
  args: (entry) => [bin('mocha'), '--require', 'expropriate/register', entry],
  coverage: { c8: (args) => [bin('c8'), ...REPORTS, TOOL_NODE, ...args] },
};

const PLAYWRIGHT = {
  host: 'node',
  adapter: 'playwright',
  row: 'Playwright Test',
  sources: 'typescript',
  packages: ['@playwright/test'],
  configs: ['playwright.config.cjs'],
  env: { PWTEST_CACHE_DIR: 'node_modules/.playwright' },
  keepsCache: true,
  args: () => [bin('@playwright/test', 'playwright'), 'test'],
};

export const NODE_RUNNER_SET_UPS = [
  { ...MOCHA, name: 'mocha, ESM', sources: 'esm', type: 'module' },
  { ...MOCHA, name: 'mocha, CommonJS', sources: 'commonjs', type: 'commonjs', groups: ['node'] },
  { ...PLAYWRIGHT, name: 'Playwright Test, ESM', type: 'module' },
  { ...PLAYWRIGHT, name: 'Playwright Test, CommonJS', type: 'commonjs' },
];
