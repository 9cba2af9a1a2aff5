// All that copies need of Jest beyond its public interfaces. Its runtime kept everything on one object
// until 30.4, which split that into parts. Each member is checked before its first use, and
// test/conformance/versions.test.ts runs each on both sides of every change.
import type { Context, Module } from 'node:vm';
import type { Instance } from '../../../copies/host';
import type { Placement } from '../../../coverage/runner-scripts';
import type { Via } from '../../../mocks/modules';
import type { Loose } from '../../../types';
import { assertMembers } from '../../vm/members';

export type Import = [specifier: string, importer: string];

interface ImportHandler {
  /** It is awaited first, where Jest can wait. */
  prepare(...asked: Import): Promise<unknown>;
  /** The import that Jest is to make in place of this one. */
  redirect(...asked: Import): Import;
  /** Jest gives CommonJS to an import by way of `require`, in `work`. */
  aroundCommonJs<T>(work: () => T): T;
}

type Link = (module: Module, linkAndRun: () => Promise<Module>) => Promise<Module>;

interface EsInternals {
  /** These two give a module that may not be linked yet, and run CommonJS at once. The second is past the handler. */
  findImport(...asked: Import): Promise<Module>;
  findReal(...asked: Import): Promise<Module>;
  linkAndRun(module: Module): Promise<Module>;
  /** Each of these two holds from now on. */
  handleImports(handler: ImportHandler): void;
  handleLinking(link: Link): void;
}

type Registry = Map<string, Instance & { identifier?: string }>;

interface ByLayout {
  conditions: Record<Via, string[]>;
  /** The text that Jest would run. Jest notes its source map, and what coverage needs. */
  codeOf(file: string, isModule: boolean): string;
  /** The same for an ES module, whose transformer may be asynchronous. */
  codeOfModule(file: string): Promise<string>;
  /** Whether `jest.mock`, `jest.unstable_mockModule` or `automock` stands for it. */
  isMocked(specifier: string, from: string, via: Via): boolean;
  /** Whether `jest.unmock` has named it. */
  isUnmocked(specifier: string, from: string): boolean;
  /** Jest makes its own mock of this file again when that is next required. */
  forgetMock(file: string): void;
  requireFrom(file: string): NodeJS.Require;
  /** The `jest` object of a file, whose methods resolve from there. */
  jestObjectOf(file: string): object;
  /** Until the result is called, to find an ES module is not to run it. */
  importOneByOne(): () => void;
  /** The instances that an import or a `require` would give now, by Jest's keys. */
  registries(): Registry[];
  /** Those that are in force again after `isolateModules`. */
  outerRegistries(): Registry[];
}

export interface Internals extends ByLayout, EsInternals {}

const AS_ES_MODULE = {
  isInternalModule: false,
  supportsDynamicImport: true,
  supportsExportNamespaceFrom: true,
  supportsStaticESM: true,
  supportsTopLevelAwait: true,
};

const OF_ONE_OBJECT = [
  'cjsConditions',
  'esmConditions',
  'transformFile',
  'transformFileAsync',
  'jestObjectCaches',
  'resolveModule',
  'linkAndEvaluateModule',
  'loadCjsAsEsm',
  'loadEsmModule',
  '_createJestObjectFor',
  '_createRequireImplementation',
  '_esmoduleRegistry',
  '_explicitShouldMock',
  '_explicitShouldMockModule',
  '_fileTransforms',
  '_isolatedModuleRegistry',
  '_mockRegistry',
  '_moduleRegistry',
  '_resolver.getModuleID',
  '_shouldMockCjs',
  '_virtualMocks',
];

/** Jest 29 fails if two imports meet in a file that it has loaded before and has since forgotten. */
function shareOverlappingLoads(runtime: Loose): void {
  const loadEsmModule = runtime.loadEsmModule.bind(runtime);
  const underWay = new Map<string, Promise<Module>>();

  runtime.loadEsmModule = (file: string, query = ''): Promise<Module> => {
    const key = file + query;
    const loading =
      underWay.get(key) ?? loadEsmModule(file, query).finally(() => underWay.delete(key));
    underWay.set(key, loading);
    return loading;
  };
}

function ofOneObject(runtime: Loose): ByLayout {
  shareOverlappingLoads(runtime);
  const conditions = { import: runtime.esmConditions, require: runtime.cjsConditions };

  function codeOf(file: string, isModule: boolean): string {
    if (!isModule) return runtime.transformFile(file);
    const code = runtime.transformFile(file, AS_ES_MODULE);
    // That method takes each file for CommonJS, whose wrapper an ES module does not get.
    runtime._fileTransforms.get(file).wrapperLength = 0;
    return code;
  }

  const idOf = (specifier: string, from: string, via: Via): string =>
    runtime._resolver.getModuleID(runtime._virtualMocks, from, specifier, {
      conditions: conditions[via],
    });

  function jestObjectOf(file: string): object {
    const object = runtime.jestObjectCaches.get(file) ?? runtime._createJestObjectFor(file);
    runtime.jestObjectCaches.set(file, object);
    return object;
  }

  return {
    conditions,
    codeOf,
    codeOfModule: (file) => runtime.transformFileAsync(file, AS_ES_MODULE),
    isMocked: (specifier, from, via) =>
      via === 'require'
        ? runtime._shouldMockCjs(from, specifier, runtime._explicitShouldMock)
        : runtime._explicitShouldMockModule.get(idOf(specifier, from, via)) === true,
    isUnmocked: (specifier, from) =>
      runtime._explicitShouldMock.get(idOf(specifier, from, 'require')) === false,
    forgetMock: (file) => runtime._mockRegistry.delete(idOf(file, file, 'require')),
    requireFrom: (filename) => runtime._createRequireImplementation({ filename }),
    jestObjectOf,
    importOneByOne: () => () => {},
    registries: () =>
      runtime._isolatedModuleRegistry
        ? [runtime._isolatedModuleRegistry]
        : [runtime._moduleRegistry, runtime._esmoduleRegistry],
    outerRegistries: () => [runtime._moduleRegistry, runtime._esmoduleRegistry],
  };
}

const OF_PARTS = [
  '_resolution.canResolveSync',
  '_resolution.cjsConditions',
  '_resolution.esmConditions',
  'esmLoader.buildCjsAsEsmSyntheticModule',
  'esmLoader.linkAndEvaluateModule',
  'esmLoader.loadEsmModule',
  'esmLoader.resolveModule',
  'esmLoader.resolveSpecifierForSyncGraph',
  'jestGlobals.jestObjectFor',
  'mockState.getCjsModuleId',
  'mockState.isExplicitlyUnmocked',
  'mockState.shouldMockCjs',
  'mockState.shouldMockEsmSync',
  'registries.esModuleRegistry',
  'registries.moduleRegistry',
  'registries.getActiveCjsRegistry',
  'registries.getActiveEsmRegistry',
  'registries.getActiveMockRegistry',
  'requireBuilder.forFilename',
  'transformCache.transform',
  'transformCache.transformAsync',
];

/** On a new Node, Jest runs a whole graph as it finds its first module, if it can resolve synchronously. */
function oneByOne({ esmLoader, _resolution: resolution }: Loose): ByLayout['importOneByOne'] {
  const loadEsmModule = esmLoader.loadEsmModule.bind(esmLoader);
  let wishes = 0;

  esmLoader.loadEsmModule = (...args: unknown[]): unknown => {
    if (wishes > 0) resolution.canResolveSync = () => false;
    try {
      return loadEsmModule(...args);
    } finally {
      delete resolution.canResolveSync;
    }
  };
  return () => {
    wishes++;
    return () => wishes--;
  };
}

function ofParts(runtime: Loose): ByLayout {
  const { _resolution: resolution, mockState, registries, transformCache } = runtime;

  function isMocked(specifier: string, from: string, via: Via): boolean {
    const decide = via === 'import' ? mockState.shouldMockEsmSync : mockState.shouldMockCjs;
    return decide.call(mockState, from, specifier).shouldMock;
  }

  return {
    conditions: { import: resolution.esmConditions, require: resolution.cjsConditions },
    codeOf: (file, isModule) => transformCache.transform(file, isModule ? AS_ES_MODULE : undefined),
    codeOfModule: (file) => transformCache.transformAsync(file, AS_ES_MODULE),
    isMocked,
    isUnmocked: (specifier, from) =>
      mockState.isExplicitlyUnmocked(mockState.getCjsModuleId(from, specifier)),
    forgetMock: (file) =>
      registries.getActiveMockRegistry().delete(mockState.getCjsModuleId(file, file)),
    requireFrom: (file) => runtime.requireBuilder.forFilename(file),
    jestObjectOf: (file) => runtime.jestGlobals.jestObjectFor(file),
    importOneByOne: oneByOne(runtime),
    registries: () => [registries.getActiveCjsRegistry(), registries.getActiveEsmRegistry()],
    outerRegistries: () => [registries.moduleRegistry, registries.esModuleRegistry],
  };
}

function esInternalsOf(runtime: Loose, context: Context): EsInternals {
  const loader = runtime.esmLoader ?? runtime;
  const resolveModule = loader.resolveModule.bind(loader);
  const linkAndRun = loader.linkAndEvaluateModule.bind(loader);

  function handleImports({ prepare, redirect, aroundCommonJs }: ImportHandler): void {
    loader.resolveModule = async (specifier: string, importer: string): Promise<Module> => {
      await prepare(specifier, importer);
      return resolveModule(...redirect(specifier, importer), context);
    };

    // From 30.4 it first tries to load a graph synchronously, as it must for a `require`.
    const resolveAtOnce = loader.resolveSpecifierForSyncGraph?.bind(loader);
    loader.resolveSpecifierForSyncGraph = (
      importer: string,
      specifier: string,
      ...rest: unknown[]
    ) => {
      const [otherSpecifier, otherImporter] = redirect(specifier, importer);
      return resolveAtOnce(otherImporter, otherSpecifier, ...rest);
    };

    const method = resolveAtOnce ? 'buildCjsAsEsmSyntheticModule' : 'loadCjsAsEsm';
    const wrapCommonJs = loader[method].bind(loader);
    loader[method] = (...args: unknown[]) => aroundCommonJs(() => wrapCommonJs(...args));
  }

  return {
    findImport: (...asked) => loader.resolveModule(...asked, context),
    findReal: (...asked) => resolveModule(...asked, context),
    linkAndRun,
    handleImports,
    handleLinking(link) {
      // Once the test file has ended, Jest finds no module.
      loader.linkAndEvaluateModule = (module?: Module) =>
        module ? link(module, () => linkAndRun(module)) : linkAndRun(module);
    },
  };
}

/** Our subclass overrides these. */
const OVERRIDDEN = [
  'requireModuleOrMock',
  'requireActual',
  'setMock',
  'getAllV8CoverageInfoCopy',
  'teardown',
];

/** `runner` is Jest's name and version. */
export function internalsOf(runtime: Loose, runner: string, context: Context): Internals {
  const ofJestsClass = Object.getPrototypeOf(runtime.constructor).prototype;
  assertMembers(runner, ofJestsClass, [
    ...OVERRIDDEN,
    'unstable_shouldLoadAsEsm',
    'unstable_importModule',
  ]);

  const hasParts = 'esmLoader' in runtime;
  assertMembers(runner, runtime, hasParts ? OF_PARTS : OF_ONE_OBJECT);
  return { ...(hasParts ? ofParts : ofOneObject)(runtime), ...esInternalsOf(runtime, context) };
}

const WRAPPER = { name: 'Object.<anonymous>', before: '({"Object.<anonymous>":'.length, after: 3 };

/** Jest 29 puts text around CommonJS, and tells its length. */
export function placementIn(transformed?: { wrapperLength?: number }): Placement {
  const before = transformed?.wrapperLength;
  return before ? { before, after: '\n}});'.length, wrapper: WRAPPER } : { before: 0, after: 0 };
}
