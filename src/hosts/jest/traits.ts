// Jest and its modules, in the terms that every plugin shares.
import type { ModuleInput } from '../plugin/definition';
import { jestRunner } from './runner';

/** The file of dist/ that every module loads. See in-test/scope.ts. */
export const SCOPE_FILE = 'hosts/jest/in-test/scope.cjs';

export const TRAITS = {
  runner: jestRunner,
  runtime: { module: SCOPE_FILE, commonjs: SCOPE_FILE, publishing: SCOPE_FILE },
  sharesId: true,
};

export const moduleInput = (file: string, code: string, prefersModule: boolean): ModuleInput => ({
  file,
  code,
  prefersModule,
  namespace: { by: 'nothing' },
});
