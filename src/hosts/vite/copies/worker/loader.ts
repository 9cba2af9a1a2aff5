// Vitest's module runner, as a `mock()` needs it. What it leaves to Node has a loader of its own.
import { join, normalize } from 'node:path';
import { toPath } from '../../../../config/paths';
import type {
  ImportedMock,
  Instance,
  Interceptor,
  Loader,
  Namespace,
} from '../../../../copies/host';
import type { ImportEdge } from '../../../../copies/mock/ledger';
import { missingExport } from '../../../../errors';
import type { ModuleInfo, Request } from '../../../../mocks/modules';
import { inspectIn } from '../../../vm/host';
import { vitestWorker } from '../../runner';
import { testFile } from './internals';
import type { Vitest } from './linker';
import { asInNode, createMockNamespace } from './namespaces';
import { specifiersLike } from './specifiers';

const fileOf = (id: string): string => normalize(toPath(id).split('?')[0]);

/** `onImport` is called before each import, the first of which may be that of the next test file. */
export function createLoader(vitest: Vitest, onImport: () => void): Loader {
  const { internals, modules, runner } = vitest;
  const evaluators = new WeakMap<ImportedMock, (importers: string[]) => Promise<Namespace>>();

  function inspect(url: string, from: string): ModuleInfo | undefined {
    const { target } = modules.resolve(url, from, 'import');
    return target && inspectIn(runner, target);
  }

  function requestOf(url: string, importer: string): Request {
    const { target } = modules.resolve(url, importer, 'import');
    // Vitest has made a relative `import()` into a path from the root.
    const isLost = !target && url.startsWith('/');
    const specifier = isLost ? join(vitestWorker()?.config?.root ?? '', url) : url;

    function asWritten(): string {
      const info = inspect(importer, importer);
      const [written = specifier] = info ? specifiersLike(modules, info, url) : [];
      return written;
    }
    return { specifier, via: 'import', importer, target, asWritten };
  }

  function evaluatorOf({ shape, real, fill }: ImportedMock): (ids: string[]) => Promise<Namespace> {
    const info = real && inspect(real.url, real.importer);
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

  function intercept(interceptor: Interceptor): () => void {
    return internals.handleImports((url, importer) => {
      onImport();
      if (importer === undefined) return undefined;
      const request = requestOf(url, fileOf(importer));
      const mock = interceptor.import(request);
      if (!mock) return undefined;

      const evaluate = evaluators.get(mock) ?? evaluatorOf(mock);
      evaluators.set(mock, evaluate);
      return async (importers) => guarded(await evaluate(importers), mock, request);
    });
  }

  return {
    intercept,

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
      for (const { id, forget } of internals.evaluated()) {
        if (holders.has(fileOf(id)) && fileOf(id) !== running) forget();
      }
    },
  };
}
