// The runtimes that have a test runner of their own.
import { BUN, DENO, OFFLINE } from '../../support/runtimes';

const ALIASES = { paths: { '@/*': ['./behaviours/*'] } };

const IN_BUN = {
  host: 'bun',
  adapter: 'bun',
  row: 'Bun',
  binary: BUN,
  env: OFFLINE,
  groups: ['runners'],
  files: { 'tsconfig.json': { compilerOptions: ALIASES } },
  keepsCache: true,
  args: (entry) => ['test', `./${entry}`],
  coverage: { its: (args) => [...args, '--coverage', '--coverage-reporter=lcov'] },
};

const BY_BUNFIG = {
  byVariable: true,
  files: { ...IN_BUN.files, 'bunfig.toml': '[test]\npreload = ["expropriate/register"]\n' },
};

const IN_DENO = {
  host: 'deno',
  adapter: 'deno',
  row: 'Deno',
  type: 'module',
  binary: DENO,
  env: OFFLINE,
  groups: ['runners'],
  files: { 'deno.json': { imports: { '@/': './behaviours/' }, lock: false } },
  args: (entry) => ['test', '--no-check', '--allow-env', '--allow-read', entry],
};

export const RUNTIME_SET_UPS = [
  { ...IN_BUN, name: 'Bun, TypeScript', sources: 'typescript', type: 'module' },
  { ...IN_BUN, ...BY_BUNFIG, name: 'Bun, ESM, bunfig.toml', sources: 'esm', type: 'module' },
  { ...IN_BUN, name: 'Bun, CommonJS', sources: 'commonjs', type: 'commonjs' },
  { ...IN_DENO, name: 'Deno, TypeScript', sources: 'typescript' },
  {
    ...IN_DENO,
    name: 'Deno, ESM',
    sources: 'esm',
    coverage: { its: (args) => [...args, '--coverage'] },
  },
  { ...IN_DENO, name: 'Deno, CommonJS', sources: 'commonjs', type: 'commonjs' },
];
