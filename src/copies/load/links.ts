// What the handle of a copy knows of its imports: which lead to other copies, and which to mocks.
import { instanceKey, viaOfKind, type ModuleInfo, type Via } from '../../mocks/modules';
import type { Router } from '../../mocks/routes/types';
import type { AwaitedCopy } from '../../runtime/registry/copies';
import type { CopyLinks, ModuleRecord } from '../../runtime/registry/records';
import type { Host } from '../host';
import type { MockVariables } from './mock-variables';

/** By specifier. A mock that `require` gave has no module, and so no variables. */
type MockedImports = Map<string | undefined, MockVariables | undefined>;

type Records = Map<string, ModuleRecord>;

export interface Links {
  awaitedCopyOf(info: ModuleInfo): AwaitedCopy;
  noteMock(importer: ModuleInfo, specifier: string, variables?: MockVariables): void;
  recordOf(info: ModuleInfo): ModuleRecord | undefined;
}

/** Node never frees an ES copy. So this stands apart, where it can hold on to nothing else of the load. */
function linksOf(
  host: Host,
  { file, via }: { file: string; via: Via },
  records: Records,
  mocked: MockedImports,
): CopyLinks {
  return {
    dependency(specifier) {
      const { target } = host.resolve(specifier, file, via);
      return target && (records.get(target.url) ?? records.get(target.id));
    },

    sourceOfImport({ from, imported }) {
      if (!mocked.has(from)) return { kind: 'real' };
      const variables = mocked.get(from);
      if (!variables) return { kind: via === 'require' ? 'own-variable' : 'real' };

      // A namespace is no variable of that module, nor is a name that it passes on from the real one.
      if (imported === undefined || !variables.has(imported)) return { kind: 'real' };
      return { kind: 'mock-module', write: (value) => variables.write(imported, value) };
    },
  };
}

export function createLinks(host: Host, router: Router): Links {
  /** These two are by `instanceKey`. */
  const records: Records = new Map();
  const mockedImports = new Map<string, MockedImports>();

  function mockedImportsOf(info: ModuleInfo): MockedImports {
    const mocked = mockedImports.get(instanceKey(info)) ?? new Map();
    mockedImports.set(instanceKey(info), mocked);
    return mocked;
  }

  function awaitedCopyOf(info: ModuleInfo): AwaitedCopy {
    const importer = { file: info.target.id, via: viaOfKind(info) };
    return {
      links: linksOf(host, importer, records, mockedImportsOf(info)),
      replacements: info.replaced && router.replacements,
      onRecord: (record) => records.set(instanceKey(info), record),
    };
  }

  return {
    awaitedCopyOf,
    noteMock(importer, specifier, variables) {
      const mocked = mockedImportsOf(importer);
      // An ES copy may also require what it has imported.
      mocked.set(specifier, variables ?? mocked.get(specifier));
    },
    recordOf: (info) => records.get(instanceKey(info)),
  };
}
