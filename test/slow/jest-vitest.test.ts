import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readLcov } from '../support/coverage';
import { bin, createProject, OFF, TOOL_NODE } from '../support/project';

const sources = (ext, type = '') => ({
  [`src/dep.${ext}`]: `export const query = () => 'real';`,
  [`src/m.${ext}`]: `import { query } from './dep.js';
const RATE${type} = 2;
function inner(n${type}) {
  return n * RATE;
}
function never() {
  return 0;
}
export const outer = (n${type}) => (n < 0 ? never() : inner(n));
export const ask = () => query();
`,
  [`src/tagged.${ext}`]: `// @expropriate\nconst tagged${type} = 1;\nconst closed = 2;\nexport const shown = tagged + closed;`,
  [`src/deep.${ext}`]: `// @expropriate intrusive\nimport { query } from './dep.js';\nexport class A { #n${type} = 1; }\nexport const run = () => [query(), Date.now()];`,
});

const ESM_TEXT = sources('js')['src/m.js'];
const COMMONJS = {
  'src/dep.js': `exports.query = () => 'real';`,
  'src/m.js': ESM_TEXT.replace(/import (.*) from (.*);/, 'const $1 = require($2);').replaceAll(
    'export const ',
    'exports.',
  ),
  'src/tagged.js': `// @expropriate\nconst tagged = 1;\nconst closed = 2;\nexports.shown = tagged + closed;`,
  'src/deep.js': `// @expropriate intrusive\nconst { query } = require('./dep.js');\nexports.A = class { #n = 1; };\nexports.run = () => [query(), Date.now()];`,
};

const NAMES = '{ expropriate, load, mock, replaceImports, restoreAll }';
const MODULES = ['m', 'tagged', 'deep'];
const IMPORTS = `import ${NAMES} from 'expropriate'; ${MODULES.map((name) => `import * as ${name} from '../src/${name}.js';`).join('')}`;
const REQUIRES = `const ${NAMES} = require('expropriate'); ${MODULES.map((name) => `const ${name} = require('../src/${name}.js');`).join('')}`;

const shared = (runner) => `
  test('spyOn changes a call inside the module, and the runner restores it', () => {
    const spy = ${runner}.spyOn(expropriate(m), 'inner').mockReturnValue(0);
    expect(m.outer(2)).toBe(0); expect(spy).toHaveBeenCalledWith(2);
    ${runner}.restoreAllMocks(); expect(m.outer(2)).toBe(4);
    expropriate('../src/m.js').RATE = 10; expect(m.outer(1)).toBe(10); restoreAll();
  });
  test('marks', () => { expect(tagged.tagged).toBe(1); expect(() => expropriate(tagged).closed).toThrow(/closed by/); });
  test('intrusive mode', () => {
    replaceImports(deep, { './dep.js': { query: () => 'fake' } }); expropriate(deep).Date = { now: () => 1 };
    expect(deep.run()).toEqual(['fake', 1]); expect(expropriate(new deep.A())['#n']).toBe(1);
    restoreAll(); expect(deep.run()[0]).toBe('real');
  });
  test('load and mock point elsewhere', async () => {
    await expect(load('../src/m.js')).rejects.toThrow(/replaceImports.*vi\\.mock.*jest\\.mock/);
    expect(() => mock('fs', {})).toThrow(/replaceImports/);
  });
  test('resetModules gives an instance with bindings of its own', async () => {
    ${runner}.resetModules(); const fresh = await FRESH; expropriate(fresh).RATE = 0;
    expect([fresh.outer(1), m.outer(1)]).toEqual([0, 2]);
  });`;

const COVERED = `test('covers', () => { expect(m.outer(1)).toBe(2); });`;
const run = (project, args, env) => project.pass(args, env, { node: TOOL_NODE });

function assertSameCoverage(project, args, env = {}) {
  const measure = (more) => (
    run(project, args, { ...env, ...more }),
    readLcov(project.read('coverage/lcov.info'))
  );
  const plain = measure(OFF);
  assert.ok(plain[0].uncovered.includes(7), JSON.stringify(plain));
  assert.deepEqual(measure({}), plain);
}

for (const [ext, type] of [['js'], ['ts', ': number']]) {
  const project = () =>
    createProject(
      {
        ...sources(ext, type),
        'package.json': { type: 'module' },
        'vitest.config.js': `import expropriate from 'expropriate/vite'; export default { plugins: [expropriate()], test: { globals: true, coverage: { reporter: ['lcovonly'] } } };`,
        'test/api.test.js': IMPORTS + shared('vi').replace('FRESH', `import('../src/m.js')`),
        'test/mocked.test.js': `${IMPORTS} vi.mock('../src/dep.js', async (original) => ({ ...(await original()), query: () => 'mocked' }));
          test('vi.mock', () => { expect([m.ask(), expropriate(m).query()]).toEqual(['mocked', 'mocked']); });`,
        'test/self-mocked.test.js': `import * as m from '../src/m.js'; vi.mock('../src/m.js', async (original) => ({ ...(await original()), ask: () => 'mocked' }));
          test('vi.mock of a transformed module', () => { expect([m.ask(), m.outer(1)]).toEqual(['mocked', 2]); });`,
        'test/covered.test.js': `import * as m from '../src/m.js'; ${COVERED}`,
      },
      ['vitest', '@vitest/coverage-v8', '@vitest/coverage-istanbul'],
    );
  test(`Vitest, .${ext}`, () => {
    const { stdout, stderr } = run(project(), [bin('vitest'), 'run']);
    assert.match(stdout, /Tests +8 passed/);
    assert.equal(stderr, '');
  });
  for (const provider of ['v8', 'istanbul']) {
    test(`Vitest's ${provider} coverage is unchanged, .${ext}`, () => {
      assertSameCoverage(project(), [
        bin('vitest'),
        'run',
        'covered',
        '--coverage',
        `--coverage.provider=${provider}`,
      ]);
    });
  }
}

const BABEL = {
  presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
};
for (const { name, files, transformer, head = IMPORTS, esm, packages = [], more } of [
  { name: 'alone', files: COMMONJS, head: REQUIRES },
  {
    name: 'alone, with the browser build',
    files: COMMONJS,
    head: REQUIRES,
    more: { testEnvironmentOptions: { customExportConditions: ['browser'] } },
  },
  {
    name: 'alone, in ESM mode',
    files: sources('js'),
    esm: true,
    head: `import { jest } from '@jest/globals'; ${IMPORTS}`,
  },
  {
    name: 'around babel-jest',
    files: sources('ts', ': number'),
    transformer: ['babel-jest', BABEL],
    packages: ['babel-jest', '@babel/preset-env', '@babel/preset-typescript'],
  },
  {
    name: 'around ts-jest',
    files: {
      ...sources('ts', ': number'),
      'tsconfig.json': {
        compilerOptions: {
          target: 'es2022',
          module: 'commonjs',
          allowJs: true,
          isolatedModules: true,
          esModuleInterop: true,
        },
      },
    },
    transformer: 'ts-jest',
    packages: ['ts-jest', 'typescript'],
  },
  {
    name: 'around @swc/jest',
    files: sources('ts', ': number'),
    transformer: ['@swc/jest', { jsc: { target: 'es2022' } }],
    packages: ['@swc/jest'],
  },
]) {
  const env = esm ? { NODE_OPTIONS: '--experimental-vm-modules' } : {};
  const jest = {
    transform: { '\\.[jt]s$': ['expropriate/jest', { transformer }] },
    // The package is linked here, and so lies outside node_modules, which Jest leaves alone.
    transformIgnorePatterns: ['/node_modules/', '/dist/'],
    moduleNameMapper: { '^(\\.\\./src/\\w+|\\./dep)\\.js$': '$1' },
    cacheDirectory: '<rootDir>/node_modules/.jest',
    coverageReporters: ['lcovonly'],
    ...more,
  };
  const manifest = { type: esm ? 'module' : 'commonjs', jest };
  const project = () =>
    createProject(
      {
        ...files,
        'package.json': manifest,
        'test/api.test.js':
          head +
          shared('jest').replace('FRESH', esm ? `import('../src/m.js')` : `require('../src/m.js')`),
        'test/mocked.test.js': esm
          ? `import { jest } from '@jest/globals'; import { expropriate } from 'expropriate';
            jest.unstable_mockModule('../src/dep.js', () => ({ query: () => 'mocked' }));
            test('module mocks', async () => { expect(expropriate(await import('../src/m.js')).query()).toBe('mocked'); });`
          : `jest.mock('../src/dep.js', () => ({ query: () => 'mocked' })); ${head}
            test('jest.mock and isolateModules', () => {
              expect(m.ask()).toBe('mocked');
              jest.isolateModules(() => { const own = require('../src/m.js'); expropriate(own).RATE = 0; expect([own.outer(1), m.outer(1)]).toEqual([0, 2]); });
            });`,
        'test/covered.test.js': `${head} ${COVERED}`,
      },
      packages,
    );
  const JEST = [bin('jest'), '--runInBand'];

  test(`Jest, ${name}`, () => {
    const made = project();
    assert.match(run(made, JEST, env).stderr, /Tests: +7 passed/);
    if (name !== 'alone') return;
    // The cache is warm now. Its key must hold the options and the switch.
    made.write({ 'package.json': { ...manifest, expropriate: { prefix: '$' } } });
    assert.match(made.run(JEST, env, { node: TOOL_NODE }).stderr, /● marks[^]*Tests: +1 failed/);
    made.write({ 'package.json': manifest });
    assert.match(made.run(JEST, OFF, { node: TOOL_NODE }).stderr, /● marks/);
  });

  for (const provider of more ? [] : ['babel', 'v8']) {
    test(`Jest's ${provider} coverage is unchanged, ${name}`, () => {
      assertSameCoverage(
        project(),
        [...JEST, 'covered', '--coverage', `--coverageProvider=${provider}`],
        env,
      );
    });
  }
}
