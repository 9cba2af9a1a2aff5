// What copies need from outside the sandbox: Jest's resolver and transforms, and our parser.
import type { Profiler } from 'node:inspector';
import { isAbsolute } from 'node:path';
import type { Context } from 'node:vm';
import { toPath } from '../../../config/paths';
import { unknownRunner } from '../../../errors';
import type { Resolution, Target, Via } from '../../../mocks/modules';
import { asRunnersScript } from '../../copying/coverage';
import { builtinTarget, fileTarget } from '../../copying/targets';
import type { Bridge } from './bridge';
import { capabilitiesOf, placementIn } from './capabilities';
import { describeFile } from './describe';

/** What Jest gives the constructor of a runtime. */
export interface Given {
  config: { rootDir: string; injectGlobals: boolean; sandboxInjectedGlobals: string[] };
  environment: { getVmContext(): Context };
  resolver: {
    isCoreModule(name: string): boolean;
    resolveModule(from: string, name: string, options: { conditions: string[] }): string;
  };
  testFile: string;
}

interface JestRuntime {
  unstable_shouldLoadAsEsm(file: string): boolean;
}

export function createBridge(
  runtime: object,
  { config, environment, resolver, testFile }: Given,
  handleRequires: Bridge['handleRequires'],
): Bridge {
  const capabilities = capabilitiesOf(runtime);
  if (!capabilities) throw unknownRunner('Jest');
  const { conditions } = capabilities;
  const isModule = (file: string): boolean =>
    (runtime as JestRuntime).unstable_shouldLoadAsEsm(file);

  function targetOf(specifier: string, from: string, via: Via): Target {
    if (specifier.startsWith('data:')) return { id: specifier, url: specifier };
    if (resolver.isCoreModule(specifier)) return builtinTarget(specifier);

    // Only an import can have a query.
    const [written, query] = via === 'import' ? specifier.split(/(?=\?)/, 2) : [specifier];
    const found = resolver.resolveModule(from, toPath(written), { conditions: conditions[via] });
    return isAbsolute(found) ? fileTarget(found, query) : builtinTarget(found);
  }

  function resolve(specifier: string, from: string, via: Via): Resolution {
    try {
      return { target: targetOf(specifier, from, via) };
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      return { failure: { message: message.trim().split('\n')[0], code } };
    }
  }

  const texts = new Map<string, string>();

  function codeOf(file: string, asModule: boolean): string {
    const code = texts.get(file) ?? capabilities!.codeOf(file, asModule);
    texts.set(file, code);
    return code;
  }

  return {
    ...capabilities,
    context: environment.getVmContext(),
    testFile,
    injectedNames: [...(config.injectGlobals ? ['jest'] : []), ...config.sandboxInjectedGlobals],
    isModule,
    resolve,
    codeOf,
    describe(file, replaced) {
      const asModule = isModule(file);
      const code = codeOf(file, asModule);
      return describeFile({ root: config.rootDir, file, code, isModule: asModule }, replaced);
    },
    handleRequires,
  };
}

interface Counted {
  codeTransformResult?: { wrapperLength?: number };
  result: Profiler.ScriptCoverage;
}

export const withCopiesInPlace = (results: Counted[]): Counted[] =>
  results.map((each) => ({
    ...each,
    result: asRunnersScript(each.result, () => placementIn(each.codeTransformResult)),
  }));
