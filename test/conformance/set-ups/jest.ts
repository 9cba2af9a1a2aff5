import { join } from 'node:path';
import { SUPPORTED } from '../../../src/hosts/common/runner';
import { JESTS, PINS } from '../../support/runners';

const withProvider = (name) => (args) => [...args, '--coverage', `--coverageProvider=${name}`];

const jest = (major, folder = JESTS[major]) => ({
  host: 'jest',
  adapter: 'jest',
  row: `Jest ${SUPPORTED.Jest}`,
  sources: 'typescript',
  type: 'commonjs',
  groups: ['runners', 'jest-commonjs'],
  configs: ['jest.config.cjs'],
  links: { jest: folder },
  keepsCache: true,
  args: () => [join(folder, 'bin/jest.js'), '--runInBand'],
  coverage: { babel: withProvider('babel'), v8: withProvider('v8') },
});

const BABEL = {
  packages: ['@babel/preset-env', '@babel/preset-typescript'],
  files: {
    '.babelrc': {
      presets: [
        ['@babel/preset-env', { targets: { node: 'current' } }],
        '@babel/preset-typescript',
      ],
    },
  },
};

const TS_JEST = {
  packages: ['ts-jest', 'typescript'],
  config: { preset: 'ts-jest' },
  files: {
    'tsconfig.json': {
      compilerOptions: {
        target: 'es2022',
        module: 'commonjs',
        isolatedModules: true,
        esModuleInterop: true,
      },
    },
  },
};

const SWC = {
  packages: ['@swc/jest'],
  config: { transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] } },
};

const ESM_MODE = {
  sources: 'esm',
  type: 'module',
  groups: ['runners', 'jest-esm'],
  config: { transform: {} },
  env: { NODE_OPTIONS: '--experimental-vm-modules' },
};

// jsdom asks for the browser's build of the API. sinon's is an ES module, which Jest cannot require.
const JSDOM = {
  ...BABEL,
  packages: [...BABEL.packages, 'jest-environment-jsdom'],
  config: {
    testEnvironment: 'jsdom',
    moduleNameMapper: {
      '^@/(.*)': '<rootDir>/behaviours/$1',
      '^sinon$': '<rootDir>/node_modules/sinon/lib/sinon.js',
    },
  },
  coverage: {},
};

export const JEST_SET_UPS = [
  { ...jest(30), name: 'Jest 30, CommonJS', sources: 'commonjs', byVariable: true },
  { ...jest(30), ...BABEL, name: 'Jest 30, Babel' },
  { ...jest(30), ...JSDOM, name: 'Jest 30, Babel, jsdom' },
  { ...jest(30), ...TS_JEST, name: 'Jest 30, ts-jest' },
  { ...jest(30), ...SWC, name: 'Jest 30, swc' },
  { ...jest(30), ...ESM_MODE, name: 'Jest 30, ESM mode' },
  { ...jest(29), ...BABEL, name: 'Jest 29, Babel' },
  { ...jest(29), ...ESM_MODE, name: 'Jest 29, ESM mode' },
];

/** The ESM mode has CommonJS among its fixtures, so it uses all that we need of a version. */
export const PINNED_JESTS = PINS.map(({ modules, versions }) => ({
  ...jest(undefined, join(modules, 'jest')),
  ...ESM_MODE,
  name: `Jest ${versions.jest}, ESM mode`,
  versions: { jest: versions.jest },
  keepsCache: false,
}));
