import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import { rules as importRules } from './scripts/eslint-imports.mjs';
import { START_UP_LINT } from './scripts/start-up.mjs';

const FLOORS = [
  'cli',
  'compat',
  'hosts',
  'copies',
  'coverage',
  'mocks',
  'pipeline',
  'transform',
  'runtime',
  'config',
  'isolation',
];

const DIRECTIONS = {
  /** A folder of src/ may import those after it, and whatever in src/ is not a floor. */
  floors: FLOORS,
  entries: ['index.ts', 'browser.ts'],
  /** These import no other folder. */
  standAlone: ['transform', 'runtime'],
  /** Which of its neighbours each part of src/hosts may import. All may import `common`. */
  hosts: {
    'runners.ts': ['angular', 'bun', 'deno', 'jest', 'vite'],
    'tools-loading.ts': ['angular', 'plugin'],
    common: [],
    node: ['tools-loading.ts'],
    angular: ['plugin', 'bundlers'],
    bun: ['plugin'],
    deno: ['node'],
    vm: [],
    jest: ['plugin', 'vm'],
    vite: ['plugin', 'bundlers', 'vm'],
    bundlers: ['plugin'],
    plugin: [],
  },
  /** Only the files in the same folder may import these. */
  privateFiles: ['runtime/registry/layout.ts', 'hosts/node/thread/layout.ts'],
  /** These stay pure or run in browsers. Each has the start of the outside specifiers that it bans. */
  portable: { 'transform/': 'node:', 'runtime/': '', 'mocks/doubles/': '' },
};

const BELOW_HOSTS = FLOORS.slice(FLOORS.indexOf('hosts') + 1).map((floor) => `src/${floor}/**`);
const HOST_NAME = '/jest|vite|webpack|rollup|browserify|angular|\\b(?:bun|deno)\\b/i';
const NO_HOST_NAMES = {
  selector: `Identifier[name=${HOST_NAME}], Literal[value=${HOST_NAME}], Literal[regex.pattern=${HOST_NAME}], TemplateElement[value.raw=${HOST_NAME}]`,
  message: "What differs between hosts is stated in the host's folder, and passed in.",
};

export default ts.config(
  { ignores: ['dist/', '**/.expropriate/'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Lazy require() keeps a dependency unloaded until it is needed.
    rules: { '@typescript-eslint/no-require-imports': 'off', curly: ['error', 'multi-line'] },
  },
  {
    files: ['src/**'],
    plugins: { imports: { rules: importRules } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'imports/no-circle': 'error',
      'imports/direction': ['error', DIRECTIONS],
    },
  },
  {
    // Vitest leaves installed packages to Node's own loader.
    files: ['src/hosts/vite/copies/worker/native-by-node.ts'],
    rules: {
      'imports/direction': [
        'error',
        { ...DIRECTIONS, hosts: { ...DIRECTIONS.hosts, vite: ['node'] } },
      ],
    },
  },
  {
    files: ['src/**'],
    ignores: START_UP_LINT.ignores,
    rules: { 'no-new-func': 'error', 'no-restricted-syntax': ['error', ...START_UP_LINT.syntax] },
  },
  {
    files: [...BELOW_HOSTS, 'src/*.ts', 'src/messages/**', 'src/shared/**'],
    ignores: DIRECTIONS.entries.map((entry) => `src/${entry}`),
    rules: { 'no-restricted-syntax': ['error', ...START_UP_LINT.syntax, NO_HOST_NAMES] },
  },
  {
    files: ['src/runtime/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
      'no-eval': 'error',
    },
  },
  {
    // Fixtures have private names that only a handle uses, and statements that only carry a mark.
    files: ['test/conformance/**/fixtures/**', 'test/conformance/assertion-libraries/prices.mjs'],
    rules: {
      '@typescript-eslint/no-unused-vars': 'off',
      '@typescript-eslint/no-unused-expressions': 'off',
      'no-unused-private-class-members': 'off',
    },
  },
  {
    files: ['test/conformance/left-on/fixtures/jest-*/**'],
    languageOptions: { globals: globals.jest },
  },
  {
    // Tests kept inside a source are found by their tags, and nothing refers to them.
    files: ['examples/inline-tests/src/**'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^test' }] },
  },
);
