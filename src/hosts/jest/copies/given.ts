import type { Context } from 'node:vm';

type Resolve<Found> = (from: string, name: string, options: { conditions: string[] }) => Found;

/** What Jest gives the constructor of a runtime, and what ours has noted since. */
export interface Given {
  /** Jest's name and version. */
  runner(): string;
  config: {
    rootDir: string;
    resolver?: string;
    injectGlobals: boolean;
    sandboxInjectedGlobals: string[];
  };
  environment: { getVmContext(): Context };
  resolver: {
    isCoreModule(name: string): boolean;
    resolveModule: Resolve<string>;
    resolveModuleAsync: Resolve<Promise<string>>;
    getMockModule: Resolve<string | null>;
  };
  coverage: { collectCoverage: boolean };
  testFile: string;
  /** By file, the specifiers that it has required. */
  required: Map<string, Set<string>>;
  /** All that `jest.requireActual` has given. */
  actuals: Set<unknown>;
  /** The calls of `jest.mock` with a factory, each with the specifiers that this has required. */
  factories: { from: string; specifier: string; required: string[] }[];
}
