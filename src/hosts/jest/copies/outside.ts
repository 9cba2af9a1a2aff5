// What copies need from outside the sandbox: Jest's resolver and transforms, and our parser.
import type { Profiler } from 'node:inspector';
import { isAbsolute } from 'node:path';
import type { Context } from 'node:vm';
import { isOwnPath, ownFile } from '../../../config/own-files';
import { toPath } from '../../../config/paths';
import { asRunnersScript } from '../../../coverage/runner-scripts';
import { unknownRunner } from '../../../errors';
import { unstubbed } from '../../../isolation';
import {
  builtinTarget,
  fileTarget,
  resolutionOf,
  splitSuffix,
  type Target,
  type Via,
} from '../../../mocks/modules';
import type { RunnerMocks } from '../../common/runner';
import { createMemo } from '../../vm/memo';
import type { RunnersDescription } from '../../vm/runner';
import type { Bridge, InTest } from './bridge';
import { describeFile } from './describe';
import { internalsOf, placementIn } from './internals';
import { runInSandbox } from './sandbox';

/** What Jest gives the constructor of a runtime, and what ours has noted since. */
export interface Given {
  config: { rootDir: string; injectGlobals: boolean; sandboxInjectedGlobals: string[] };
  environment: { getVmContext(): Context };
  resolver: {
    isCoreModule(name: string): boolean;
    resolveModule(from: string, name: string, options: { conditions: string[] }): string;
  };
  coverage: { collectCoverage: boolean };
  testFile: string;
  /** By file, the specifiers that it has required. */
  required: Map<string, Set<string>>;
}

interface JestRuntime {
  unstable_shouldLoadAsEsm(file: string): boolean;
}

function createBridge(
  runtime: object,
  { config, environment, resolver, coverage, testFile, required }: Given,
  handleRequires: Bridge['handleRequires'],
): Bridge {
  const internals = internalsOf(runtime);
  if (!internals) throw unknownRunner('Jest');
  const { conditions } = internals;
  const formats = createMemo<boolean>();
  const isModule = (file: string): boolean =>
    formats([file], () => (runtime as JestRuntime).unstable_shouldLoadAsEsm(file));

  const targets = createMemo<Target>();
  const texts = createMemo<string>();
  const requires = createMemo<NodeJS.Require>();
  const descriptions = createMemo<RunnersDescription>();

  function targetOf(specifier: string, from: string, via: Via): Target {
    if (specifier.startsWith('data:')) return { id: specifier, url: specifier };
    if (resolver.isCoreModule(specifier)) return builtinTarget(specifier);

    const [written, query] = via === 'import' ? splitSuffix(specifier) : [specifier];
    const found = resolver.resolveModule(from, toPath(written), { conditions: conditions[via] });
    return isAbsolute(found) ? fileTarget(found, query) : builtinTarget(found);
  }

  const resolve: Bridge['resolve'] = (specifier, from, via) =>
    resolutionOf(() => targets([specifier, from, via], () => targetOf(specifier, from, via)));

  const requiredBy: Bridge['requiredBy'] = (file) =>
    [...(required.get(file) ?? [])]
      .filter((specifier) => typeof specifier === 'string' && !isOwnPath(specifier))
      .flatMap((specifier) => resolve(specifier, file, 'require').target ?? []);

  const codeOf: Bridge['codeOf'] = (file, asModule) =>
    texts([file], () => internals.codeOf(file, asModule));

  function describe(file: string, replaced?: string[]): RunnersDescription {
    const asModule = isModule(file);
    const code = codeOf(file, asModule);
    const transformed = { root: config.rootDir, file, code, isModule: asModule };
    return unstubbed(() => describeFile(transformed, replaced));
  }

  return {
    ...internals,
    context: environment.getVmContext(),
    testFile,
    isCounted: coverage.collectCoverage || Boolean(process.env.NODE_V8_COVERAGE),
    injectedNames: [...(config.injectGlobals ? ['jest'] : []), ...config.sandboxInjectedGlobals],
    isModule,
    resolve,
    requiredBy,
    codeOf,
    describe: (file, replaced) => descriptions([file, replaced], () => describe(file, replaced)),
    requireFrom: (file) => requires([file], () => internals.requireFrom(file)),
    handleRequires,
  };
}

export function startMocks(...args: Parameters<typeof createBridge>): RunnerMocks {
  const bridge = createBridge(...args);
  const entry = ownFile('dist/hosts/jest/copies/in-test/index.js');
  return (runInSandbox(bridge.context, entry) as InTest).mocksInJest(bridge);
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
