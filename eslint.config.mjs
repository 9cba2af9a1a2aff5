import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** What each folder of src/ may load, besides itself and the files directly in src/. */
const BELOW_HOOKS = ['transform', 'runtime', 'config'];
const ABOVE_MOCKS = ['mocks', 'hooks', ...BELOW_HOOKS];
const LAYERS = {
  cli: ABOVE_MOCKS,
  plugins: ABOVE_MOCKS,
  compat: ABOVE_MOCKS,
  mocks: ['hooks', ...BELOW_HOOKS],
  hooks: BELOW_HOOKS,
  transform: [],
  runtime: [],
  config: [],
};
/** These run in browsers or must stay pure, so they load nothing of Node's. */
const WITHOUT_NODE = ['transform', 'runtime'];

/** Covers `import`, `export … from`, `import()`, `typeof import()` and the lazy `require()`. */
const forbid = (pattern, message) => ({
  selector: `:matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType, CallExpression[callee.name="require"]) > Literal[value=/${pattern}/]`,
  message,
});

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const others = Object.keys(LAYERS).filter((each) => each !== layer && !allowed.includes(each));
  const rules = [
    forbid(
      `^(\\.\\.\\x2f)+(${others.join('|')}|index)(\\x2f|$)`,
      `src/${layer} may load only: ${allowed.join(', ') || 'itself'}.`,
    ),
  ];
  if (WITHOUT_NODE.includes(layer)) rules.push(forbid('^node:', `src/${layer} uses no Node API.`));
  if (layer === 'runtime') rules.push(forbid('^[^.]', 'src/runtime loads no package.'));
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-syntax': ['error', ...rules] } };
});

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
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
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
  layerRules,
);
