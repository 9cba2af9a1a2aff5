// All that copies need of Jest beyond its public interfaces. Jest's runtime kept everything on one
// object at first, and split that into parts during version 30. test/slow/runner-internals.test.ts
// runs each entry on each major.
import type { Context, Module } from 'node:vm';
import type { Instance } from '../../../copies/host';
import type { Placement } from '../../../coverage/runner-scripts';
import type { Via } from '../../../mocks/modules';
import type { Loose } from '../../../types';

type Resolve = (specifier: string, importer: string, context: Context) => Promise<Module>;

/** The object that has the methods by which Jest loads ES modules. We wrap some of them. */
interface EsLoader {
  /** Gives a module that may not be linked yet. It runs CommonJS at once. */
  resolveModule: Resolve;
  linkAndEvaluateModule(module: Module): Promise<Module>;
  loadCjsAsEsm(...args: unknown[]): unknown;
}

export interface Internals {
  conditions: Record<Via, string[]>;
  /** The text that Jest would run. Jest notes its source map, and what coverage needs. */
  codeOf(file: string, isModule: boolean): string;
  /** Whether `jest.mock`, `jest.unstable_mockModule` or `automock` stands for it. */
  isMocked(specifier: string, from: string, via: Via): boolean;
  requireFrom(file: string): NodeJS.Require;
  /** The `jest` object of a file, whose methods resolve from there. */
  jestObjectOf(file: string): object;
  esLoader: EsLoader;
  /** Until the result is called, each ES import passes `resolveModule` and runs in its own turn. */
  importOneByOne(): () => void;
  /** The instances that an import or a `require` would give now, by Jest's keys. */
  registries(): Map<string, Instance & { identifier?: string }>[];
}

const AS_ES_MODULE = {
  isInternalModule: false,
  supportsDynamicImport: true,
  supportsExportNamespaceFrom: true,
  supportsStaticESM: true,
  supportsTopLevelAwait: true,
};

function ofOneObject(runtime: Loose): Internals {
  function codeOf(file: string, isModule: boolean): string {
    if (!isModule) return runtime.transformFile(file);
    const code = runtime.transformFile(file, AS_ES_MODULE);
    // That method takes each file for CommonJS, whose wrapper an ES module does not get.
    runtime._fileTransforms.get(file).wrapperLength = 0;
    return code;
  }

  function isMocked(specifier: string, from: string, via: Via): boolean {
    if (via === 'require') {
      return runtime._shouldMockCjs(from, specifier, runtime._explicitShouldMock);
    }
    const options = { conditions: runtime.esmConditions };
    const id = runtime._resolver.getModuleID(runtime._virtualMocks, from, specifier, options);
    return runtime._explicitShouldMockModule.get(id) === true;
  }

  function jestObjectOf(file: string): object {
    const object = runtime.jestObjectCaches.get(file) ?? runtime._createJestObjectFor(file);
    runtime.jestObjectCaches.set(file, object);
    return object;
  }

  return {
    conditions: { import: runtime.esmConditions, require: runtime.cjsConditions },
    codeOf,
    isMocked,
    requireFrom: (filename) => runtime._createRequireImplementation({ filename }),
    jestObjectOf,
    esLoader: runtime,
    importOneByOne: () => () => {},
    registries: () =>
      runtime._isolatedModuleRegistry
        ? [runtime._isolatedModuleRegistry]
        : [runtime._moduleRegistry, runtime._esmoduleRegistry],
  };
}

/** On a new Node, Jest runs a whole graph as it resolves its first module, unless it has such a resolver. */
function oneByOne({ esmLoader, _resolution: resolution }: Loose): Internals['importOneByOne'] {
  const { loadEsmModule } = esmLoader;
  let wishes = 0;

  esmLoader.loadEsmModule = (...args: unknown[]): unknown => {
    if (wishes > 0) resolution.hasDistinctAsyncResolver = () => true;
    try {
      return loadEsmModule.apply(esmLoader, args);
    } finally {
      delete resolution.hasDistinctAsyncResolver;
    }
  };
  return () => {
    wishes++;
    return () => wishes--;
  };
}

function ofParts(runtime: Loose): Internals {
  const { _resolution: resolution, mockState, registries, transformCache } = runtime;

  function isMocked(specifier: string, from: string, via: Via): boolean {
    const decide = via === 'import' ? mockState.shouldMockEsmSync : mockState.shouldMockCjs;
    return decide.call(mockState, from, specifier).shouldMock;
  }

  return {
    conditions: { import: resolution.esmConditions, require: resolution.cjsConditions },
    codeOf: (file, isModule) => transformCache.transform(file, isModule ? AS_ES_MODULE : undefined),
    isMocked,
    requireFrom: (file) => runtime.requireBuilder.forFilename(file),
    jestObjectOf: (file) => runtime.jestGlobals.jestObjectFor(file),
    esLoader: runtime.esmLoader,
    importOneByOne: oneByOne(runtime),
    registries: () => [registries.getActiveCjsRegistry(), registries.getActiveEsmRegistry()],
  };
}

const PARTS = [
  '_resolution',
  'mockState',
  'registries',
  'transformCache',
  'requireBuilder',
  'esmLoader',
];
const MEMBERS = [
  'transformFile',
  '_shouldMockCjs',
  '_createRequireImplementation',
  'resolveModule',
];

/** It gives nothing for a runtime that is built in neither way. */
export function internalsOf(runtime: object): Internals | undefined {
  if (PARTS.every((name) => name in runtime)) return ofParts(runtime);
  return MEMBERS.every((name) => name in runtime) ? ofOneObject(runtime) : undefined;
}

const WRAPPER = { name: 'Object.<anonymous>', before: '({"Object.<anonymous>":'.length, after: 3 };

/** Jest 29 puts text around CommonJS, and tells its length. */
export function placementIn(transformed?: { wrapperLength?: number }): Placement {
  const before = transformed?.wrapperLength;
  return before ? { before, after: '\n}});'.length, wrapper: WRAPPER } : { before: 0, after: 0 };
}
