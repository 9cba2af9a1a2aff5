// One test that makes copies with one mock, by `load` or in the runner's own way. It prints the time
// of the first, and the mean time after a warm-up.
import { FUNCTIONS } from './sources.mjs';

const [WARM_UP, COUNT] = [20, 300];

const timing = (head, copy) => `${head}
test('copies', async () => {
  const times = [];
  for (let n = 0; n < ${WARM_UP + COUNT}; n++) {
    const query = () => n;
    const start = performance.now();
    ${copy}
    times.push(performance.now() - start);
    if (copy.run() !== n) throw new Error('the mock had no effect');
  }
  const ms = times.slice(${WARM_UP}).reduce((sum, each) => sum + each) / ${COUNT};
  process.stdout.write('\\n' + JSON.stringify({ ms, first: times[0] }) + '\\n');
}, 60_000);`;

const ES_SOURCES = {
  'package.json': JSON.stringify({ type: 'module' }),
  'db.js': `export const query = () => 'real';`,
  'subject.js': `import { query } from './db.js';\n${FUNCTIONS}\nexport const run = () => query();\n`,
};

const BY_LOAD = `const copy = await load('./subject.js', { mocks: { './db.js': { query } } });`;
const IMPORTS_LOAD = `import { load } from 'expropriate';`;

const jestConfig = (more) =>
  `module.exports = require('expropriate/jest').withExpropriate({ cacheDirectory: '<rootDir>/node_modules/.jest', ${more} });`;

const FOLDERS = {
  'vitest-copies': {
    ...ES_SOURCES,
    'vitest.config.js': `import expropriate from 'expropriate/vite'; export default { plugins: [expropriate()], test: { globals: true } };`,
    'ours.test.js': timing(IMPORTS_LOAD, BY_LOAD),
    'theirs.test.js': timing(
      '',
      `vi.resetModules(); vi.doMock('./db.js', () => ({ query })); const copy = await import('./subject.js');`,
    ),
  },
  'jest-copies': {
    'package.json': '{}',
    'db.js': `exports.query = () => 'real';`,
    'subject.js': `const { query } = require('./db.js');\n${FUNCTIONS}\nexports.run = () => query();\n`,
    'jest.config.cjs': jestConfig(''),
    'ours.test.js': timing(`const { load } = require('expropriate');`, BY_LOAD),
    'theirs.test.js': timing(
      '',
      `jest.resetModules(); jest.doMock('./db.js', () => ({ query })); const copy = require('./subject.js');`,
    ),
  },
  'jest-esm-copies': {
    ...ES_SOURCES,
    'jest.config.cjs': jestConfig('transform: {}'),
    'ours.test.js': timing(IMPORTS_LOAD, BY_LOAD),
    'theirs.test.js': timing(
      `import { jest } from '@jest/globals';`,
      `jest.resetModules(); jest.unstable_mockModule('./db.js', () => ({ query })); const copy = await import('./subject.js');`,
    ),
  },
};

export const RUNNER_COPIES = Object.fromEntries(
  Object.entries(FOLDERS).flatMap(([folder, files]) =>
    Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]),
  ),
);
