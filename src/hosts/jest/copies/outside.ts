// What copies need from outside the sandbox: Jest's resolver and transforms, and our parser.
import type { Profiler } from 'node:inspector';
import vm = require('node:vm');
import { isOwnPath, ownFile } from '../../../config/own-files';
import { asRunnersScript } from '../../../coverage/runner-scripts';
import { unknownRunner } from '../../../errors';
import type { RunnerMocks } from '../../common/runner';
import { createMemo } from '../../vm/memo';
import { filesBehindMock } from './behind-mocks';
import type { Bridge, InTest } from './bridge';
import type { Given } from './given';
import { internalsOf, placementIn } from './internals';
import { createModules } from './modules';
import { runInSandbox } from './sandbox';

interface JestRuntime {
  unstable_shouldLoadAsEsm(file: string): boolean;
  unstable_importModule(file: string): Promise<unknown>;
}

const PROBE = ownFile('dist/jest-probe.mjs');

/** One process runs many test files, in one version of Jest. */
let areImportsSeen = false;

/** An override that Jest no longer calls would fail in silence. Jest reports what this rejects with. */
async function probe(
  runtime: JestRuntime,
  runner: string,
  wasSeen: (importer: string) => boolean,
): Promise<void> {
  if (areImportsSeen || !vm.SourceTextModule) return;
  await runtime.unstable_importModule(PROBE);
  areImportsSeen = wasSeen(PROBE);
  if (!areImportsSeen) throw unknownRunner(runner, 'mock() does not see its imports');
}

function createBridge(
  runtime: object,
  given: Given,
  handleRequires: Bridge['handleRequires'],
): Bridge {
  const { config, resolver, coverage, testFile, required } = given;
  const jest = runtime as JestRuntime;
  const runner = given.runner();
  const context = given.environment.getVmContext();
  const internals = internalsOf(runtime, runner, context);
  // Our set-up file has required another by now.
  if (required.size === 0) throw unknownRunner(runner, 'mock() does not see its calls of require');

  const modules = createModules(given, internals, (file) => jest.unstable_shouldLoadAsEsm(file));
  const ofJest = { ...internals, ...modules };
  const requires = createMemo<NodeJS.Require>();

  const requiredBy: Bridge['requiredBy'] = (file) =>
    [...(required.get(file) ?? [])]
      .filter((specifier) => typeof specifier === 'string' && !isOwnPath(specifier))
      .flatMap((specifier) => modules.resolve(specifier, file, 'require').target ?? []);

  function hasManualMock(specifier: string, from: string, file: string): boolean {
    if (resolver.isCoreModule(specifier)) return false;
    // Some versions give the file of a `moduleNameMapper` too.
    const found = resolver.getMockModule(from, specifier, {
      conditions: internals.conditions.require,
    });
    return Boolean(found) && found !== file && !internals.isUnmocked(specifier, from);
  }

  return {
    ...ofJest,
    context,
    testFile,
    isCounted: coverage.collectCoverage || Boolean(process.env.NODE_V8_COVERAGE),
    injectedNames: [...(config.injectGlobals ? ['jest'] : []), ...config.sandboxInjectedGlobals],
    requiredBy,
    hasManualMock,
    filesBehindMock: (file) => filesBehindMock(file, given, ofJest),
    requireFrom: (file) => requires([file], () => internals.requireFrom(file)),
    handleRequires,
    proveImportsAreSeen: (wasSeen) => void probe(jest, runner, wasSeen),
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
