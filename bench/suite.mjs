// One ordinary suite, 16 files over 30 modules, as node:test, Vitest and Jest run it.
import { FUNCTIONS, times } from './sources.mjs';

const [MODULES, TEST_FILES] = [30, 16];

const IMPORTS = {
  module: (names, from) => `import ${names} from '${from}';`,
  commonjs: (names, from) => `const ${names} = require('${from}');`,
};

/** The modules form a tree, and every test file loads all of it. */
function suite(folder, type, runner) {
  const take = IMPORTS[type];
  const files = { [`${folder}/package.json`]: JSON.stringify({ type }) };
  for (let n = 0; n < MODULES; n++) {
    const below = [2 * n + 1, 2 * n + 2].filter((each) => each < MODULES);
    files[`${folder}/src/m${n}.js`] = [
      ...below.map((each) => take(`{ count${each} }`, `./m${each}.js`)),
      FUNCTIONS,
      `${type === 'module' ? 'export const ' : 'exports.'}count${n} = () => step0([{ size: 1 }]).length${below.map((each) => ` + count${each}()`).join('')};`,
    ].join('\n');
  }
  for (let n = 0; n < TEST_FILES; n++) {
    files[`${folder}/test/t${n}.test.js`] = [
      take('assert', 'node:assert'),
      runner ? take('{ test }', runner) : '',
      take('{ count0 }', '../src/m0.js'),
      times(5, (each) => `test('counts ${each}', () => assert.strictEqual(count0(), ${MODULES}));`),
      `test('the switch', () => assert.strictEqual('__expropriate__' in globalThis, 'EXPROPRIATE_ENABLE' in process.env));`,
    ].join('\n');
  }
  return files;
}

export const SUITES = {
  ...suite('node-suite', 'module', 'node:test'),
  ...suite('vitest-suite', 'module', 'vitest'),
  ...suite('jest-suite', 'commonjs'),
  'vitest-suite/vitest.config.js': `import expropriate from 'expropriate/vite'; export default { plugins: [expropriate()] };`,
  'jest-suite/jest.config.js': `module.exports = require('expropriate/jest').withExpropriate({ cacheDirectory: '<rootDir>/node_modules/.jest' });`,
};
