// The ways in which TypeScript gets to run.
import { bin, HOOK, node } from './project';

const TSX = ['--import', 'tsx'];
const TSCONFIG = {
  'tsconfig.json': {
    compilerOptions: {
      target: 'es2022',
      module: 'commonjs',
      esModuleInterop: true,
      jsx: 'react',
      jsxFactory: 'h',
    },
    'ts-node': { transpileOnly: true },
  },
};
const BABEL = {
  'babel.cjs': `const register = require('@babel/register'); (register.default ?? register)({ extensions: ['.ts', '.tsx'], cache: false,
    presets: [['@babel/preset-env', { targets: { node: 'current' } }], ['@babel/preset-typescript', { allowDeclareFields: true }]] });`,
};
const BABEL_PACKAGES = [
  '@babel/register',
  '@babel/core',
  '@babel/preset-env',
  '@babel/preset-typescript',
];

/** `type` is the package's. `extensions` are those that the tool chain runs in it. */
export const TOOLCHAINS = [
  ...['module', 'commonjs'].flatMap((type) =>
    [
      { name: 'tsx after us', flags: [...HOOK, ...TSX], plain: TSX },
      { name: 'tsx before us', flags: [...TSX, ...HOOK], plain: TSX },
      { name: 'the tsx command', flags: [bin('tsx'), ...HOOK], plain: [bin('tsx')] },
    ].map((each) => ({
      ...each,
      name: `${each.name}, type ${type}`,
      type,
      packages: ['tsx'],
      files: TSCONFIG,
      extensions: ['ts', type === 'module' ? 'mts' : 'cts', 'tsx'],
    })),
  ),
  ...[
    ['ts-node', 'ts-node/register', ['ts-node', 'typescript'], TSCONFIG, ['ts', 'tsx']],
    ['@babel/register', './babel.cjs', BABEL_PACKAGES, BABEL, ['ts']],
  ].flatMap(([name, preload, packages, files, extensions]) =>
    [
      { name: `${name} after us`, flags: ['-r', 'expropriate/register', '-r', preload] },
      { name: `${name} before us`, flags: ['-r', preload, '-r', 'expropriate/register'] },
    ].map((each) => ({
      ...each,
      plain: ['-r', preload],
      type: 'commonjs',
      packages,
      files,
      extensions,
    })),
  ),
  {
    name: "Node's type stripping",
    flags: HOOK,
    plain: [],
    type: 'module',
    packages: [],
    files: {},
    extensions: ['ts', 'mts'],
    strips: true,
    skip: !node.stripsTypes && 'this Node does not strip types',
  },
];
