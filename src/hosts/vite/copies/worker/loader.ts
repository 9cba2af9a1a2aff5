// Vitest's module runner, as a `mock()` needs it. What it leaves to Node has a loader of its own.
import { isAbsolute, join, normalize } from 'node:path';
import { isOwnFile } from '../../../../config/own-files';
import { toPath, toPosix } from '../../../../config/paths';
import type {
  ImportedMock,
  Instance,
  Interceptor,
  Loader,
  Namespace,
} from '../../../../copies/host';
import type { ImportEdge } from '../../../../copies/mock/ledger';
import { missingExport, unknownRunner } from '../../../../errors';
import type { ModuleInfo, Request } from '../../../../mocks/modules';
import { inspectIn } from '../../../vm/host';
import { runnerLookup } from '../../../../runtime/registry/runner';
import { once } from '../../../../shared/once';
import type { Provided } from '../../runner';
import { ID_PREFIX, PROBE_MODULE } from '../protocol';
import {
  forgetFactoryResult,
  mockOfVitest,
  testFile,
  withMockMark,
  withoutMockMark,
  type Evaluated,
  type Give,
  type Internals,
} from './internals';
import type { Vitest } from './linker';
import { asInNode, createMockNamespace } from './namespaces';
import { specifiersLike } from './specifiers';

const fileOf = (id: string): string => normalize(toPath(withoutMockMark(id)).split('?')[0]);

export function filesBehindMock(internals: Internals, file: string): string[] {
  const id = toPosix(file);
  const mock = mockOfVitest(id);
  if (!mock || mock.type === 'automock') return [];
  if (mock.type === 'autospy') return [file];

  const isOfMock = (importer: string): boolean =>
    importer === withMockMark(id) || importer === mock.redirect;
  const imported = internals.evaluated().filter(({ importers }) => [...importers].some(isOfMock));
  const ids = [
    ...(mock.redirect ? [mock.redirect] : []),
    // The file in `__mocks__` shows its other imports itself.
    ...imported.map((each) => each.id).filter((each) => !mock.redirect || fileOf(each) === file),
    ...(runnerLookup()?.filesRunForMocks?.get(mock) ?? []),
  ];
  return [...new Set(ids.map(fileOf))].filter((each) => isAbsolute(each) && !isOwnFile(each));
}

interface VitestLoader extends Loader {
  /** For the next test file. */
  forgetCallers(): void;
}

/** `onImport` is called before each import, the first of which may be that of the next test file. */
export function createLoader(
  vitest: Vitest,
  provided: Provided,
  onImport: () => void,
): VitestLoader {
  const { internals, modules, runner } = vitest;
  const evaluators = new WeakMap<ImportedMock, Give>();
  /** The ids of the modules that were loading when `mock()` was called. */
  const callers = new Set<string>();
  let interceptor: Interceptor | undefined;
  let hasSeenProbe = false;

  function inspect(url: string, from: string): ModuleInfo | undefined {
    const { target } = modules.resolve(url, from, 'import');
    return target && inspectIn(runner, target);
  }

  function requestOf(url: string, importer: string): Request {
    const { target } = modules.resolve(url, importer, 'import');
    // Vitest has made a relative `import()` into a path from the root.
    const isLost = !target && url.startsWith('/');
    const specifier = isLost ? join(provided.root, url) : url;

    function asWritten(): string {
      const info = inspect(importer, importer);
      const [written = specifier] = info ? specifiersLike(modules, info, url) : [];
      return written;
    }
    return { specifier, via: 'import', importer, target, asWritten };
  }

  function evaluatorOf({ shape, fill }: ImportedMock, info: ModuleInfo | undefined): Give {
    const { namespace, receiverWith } = createMockNamespace(shape, info?.kind === 'commonjs');
    let isFilled = false;

    // In a cycle the real module is waiting for this import, and Vitest gives what that has so far.
    return async (importers) => {
      const behind = info && asInNode(await vitest.importReal(info, importers), info.kind);
      if (!isFilled) fill(receiverWith(behind));
      isFilled = true;
      return namespace;
    };
  }

  /** An engine refuses to link an import of a name that is not there. Vite would give `undefined`. */
  function guarded(namespace: Namespace, { shape }: ImportedMock, request: Request): Namespace {
    if (shape.real) return namespace;
    const { importer } = request;
    const specifier = request.asWritten?.() ?? request.specifier;
    const lacking = (inspect(importer, importer)?.outline()?.imports ?? [])
      .filter(({ from }) => from === specifier)
      .flatMap(({ names }) => names)
      .filter((name) => !shape.names.includes(name));
    if (lacking.length === 0) return namespace;

    // As with `vi.mock`, it is the read that fails.
    function get(_: Namespace, name: string): unknown {
      if (lacking.includes(name)) throw missingExport(specifier, importer, name);
      return namespace[name];
    }
    return new Proxy(namespace, { get });
  }

  async function answerImport(url: string, importer: string): Promise<Give | void> {
    const request = await modules.known(() => requestOf(url, importer));
    const mock = interceptor?.import(request);
    if (!mock) return;

    const { real } = mock;
    const info = real && (await modules.known(() => inspect(real.url, real.importer)));
    const evaluate = evaluators.get(mock) ?? evaluatorOf(mock, info);
    evaluators.set(mock, evaluate);

    return async (importers) => {
      const namespace = await evaluate(importers);
      const [view] = await modules.known(() => [guarded(namespace, mock, request)]);
      return view;
    };
  }

  /** An override that Vitest no longer calls would fail in silence. Vitest reports what this throws. */
  function proveImportsAreSeen(): void {
    function check(): void {
      if (!hasSeenProbe) throw unknownRunner(provided.runner, 'mock() does not see its imports');
    }
    // The test file may end first.
    internals.importShared(ID_PREFIX + PROBE_MODULE, testFile()).then(check, () => {});
  }

  const watchImports = once((): void => {
    internals.handleImports((url, importer) => {
      if (importer?.endsWith(PROBE_MODULE)) return void (hasSeenProbe = true);
      onImport();
      if (interceptor && importer !== undefined) return answerImport(url, fileOf(importer));
    });
    proveImportsAreSeen();
  });

  return {
    intercept(given) {
      watchImports();
      interceptor = given;
      return () => (interceptor = undefined);
    },

    announce() {
      for (const { id, isRunning } of internals.evaluated()) if (isRunning) callers.add(id);
      return undefined;
    },

    // With `isolate: false`, Vitest runs a set-up file again, but not the mocks.js that it imports.
    forgetCallers() {
      const evaluated = new Map(internals.evaluated().map((each) => [each.id, each]));
      for (const id of callers) {
        const { importers = [], isRunning, forget } = evaluated.get(id) ?? {};
        for (const importer of importers) callers.add(importer);
        if (!isRunning) forget?.();
      }
      callers.clear();
    },

    instances: () =>
      internals
        .evaluated()
        .flatMap(({ id, instance }): [string, Instance][] =>
          instance ? [[fileOf(id), instance]] : [],
        ),

    earlierImports: () =>
      internals
        .evaluated()
        .flatMap(({ id, importers }) =>
          [...importers].map((importer): ImportEdge => [fileOf(id), fileOf(importer)]),
        ),

    forget(holders) {
      const running = normalize(testFile());
      const held = internals
        .evaluated()
        .filter(({ id }) => holders.has(fileOf(id)) && fileOf(id) !== running);

      // What `vi.mock` has made of a holder is made again too, if it stands on one.
      const isStale = ({ id }: Evaluated): boolean =>
        id === withoutMockMark(id) ||
        filesBehindMock(internals, fileOf(id)).some((file) => holders.has(file));
      for (const { id, forget } of held.filter(isStale)) {
        forget();
        if (id !== withoutMockMark(id)) forgetFactoryResult(withoutMockMark(id));
      }
    },
  };
}
