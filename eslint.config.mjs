import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import { rules as importRules } from './scripts/eslint-imports.mjs';

const BASE = ['transform', 'runtime', 'config'];
const DIRECTIONS = {
  /** What each folder of src/ may import, besides itself and the shared files directly in src/. */
  layers: {
    cli: ['mocks', 'node', 'pipeline', ...BASE],
    compat: ['mocks', 'node', 'pipeline', ...BASE],
    mocks: ['node', 'pipeline', ...BASE],
    node: ['pipeline', ...BASE],
    plugins: ['pipeline', ...BASE],
    pipeline: BASE,
    transform: [],
    runtime: [],
    config: [],
  },
  entries: ['index.ts', 'browser.ts'],
  /** These stay pure or run in browsers. Each has the start of the outside specifiers that it bans. */
  portable: { 'transform/': 'node:', 'runtime/': '', 'mocks/doubles/': '' },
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
    files: ['src/**'],
    ignores: ['src/cli/**', 'src/node/dynamic-code.ts'],
    rules: {
      'no-new-func': 'error',
      'no-restricted-syntax': [
        'error',
        { selector: 'ImportExpression', message: 'The code cache breaks it: see dynamic-code.ts.' },
        {
          selector: 'ExportNamedDeclaration > VariableDeclaration[kind!="const"]',
          message: 'The build copies each export once.',
        },
      ],
    },
  },
  {
    files: ['src/runtime/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
      'no-eval': 'error',
    },
  },
  {
    // Tests kept inside a source are found by their tags, and nothing refers to them.
    files: ['examples/inline-tests/src/**'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^test' }] },
  },
);
