import { findConfigFile, settingOfPackage, type ConfigFile } from '../common/config-file';
import { inConfig, switchOnIn, type Runner } from '../common/runner';
import type { ModuleInput } from '../plugin/definition';

/** The global in which our runtime offers the mocks to the tests. */
export const MOCKS_IN_JEST = Symbol.for('expropriate.mocks');

const isJestSymbol = ({ description = '' }: symbol): boolean =>
  description.startsWith('jest') || description.startsWith('$$jest');

const EXTENSIONS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts', 'json'];

function configOf(args: string[] = globalThis.process?.argv ?? []): ConfigFile {
  const usual = EXTENSIONS.map((each) => `jest.config.${each}`);
  return findConfigFile(args, usual);
}

/** Such as jest-e2e.mjs for jest-e2e.json, which may stand beside the main config. */
const asCode = (name: string): string =>
  name.endsWith('package.json') ? 'jest.config.mjs' : name.replace(/\.\w+$/, '.mjs');

function addPlugin(args?: string[]): string {
  const { name, isModule, isJson, exists } = configOf(args);
  const wrapped = (asModule: boolean): string =>
    asModule
      ? "import { withExpropriate } from 'expropriate/jest', and export default withExpropriate(config)"
      : "module.exports = require('expropriate/jest').withExpropriate(config)";

  // Only a config that is code can call the plugin.
  const isInPackage = !exists && settingOfPackage('jest') !== undefined;
  if (isJson || isInPackage) {
    const from = isJson ? name : 'the key "jest" of package.json';
    return inConfig(`Move ${from} to ${asCode(name)}, and there ${wrapped(true)}.`);
  }
  const file = exists ? name : `a new ${name}`;
  return inConfig(`In ${file}, wrap the whole config, and each project's: ${wrapped(isModule)}.`);
}

function switchOn(): string {
  const { name, isJson } = configOf();
  return switchOnIn('jest', isJson ? asCode(name) : name);
}

// It is not named `jest`, which Jest declares in every file that it runs, this one too.
export const jestRunner: Runner = {
  name: 'jest',
  // Its variable also reaches a process that a test spawns, but its globals do not.
  isRunning: () => Object.getOwnPropertySymbols(globalThis).some(isJestSymbol),
  switchOn,
  addPlugin,
  mocks: () => Reflect.get(globalThis, MOCKS_IN_JEST)?.(),
  fixForMocks: () => "Wrap the config in withExpropriate(), and leave its option 'runtime' unset.",
};

/** The file of dist/ that every module loads. See in-test/scope.ts. */
export const SCOPE_FILE = 'hosts/jest/in-test/scope.cjs';

/** Jest, in the terms that every plugin shares. */
export const TRAITS = {
  runner: jestRunner,
  runtime: { module: SCOPE_FILE, commonjs: SCOPE_FILE, publishing: SCOPE_FILE },
  sharesId: true,
  importsByUrl: true,
};

export const moduleInput = (file: string, code: string, prefersModule: boolean): ModuleInput => ({
  file,
  code,
  prefersModule,
  namespace: { by: 'nothing' },
});
