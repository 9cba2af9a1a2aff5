// What the handle of an ES copy knows of its imports. Node never frees a copy, so these functions are
// made here, apart from their callers, where they can hold on to nothing else of the load.
import type { Receiver } from '../../../../mocks/routes/types';
import type { AwaitedCopy } from '../../../../runtime/registry/copies';
import type { CopyLinks, ModuleRecord } from '../../../../runtime/registry/records';

/** Where the static imports of one copy lead, by their specifiers. */
export interface Destinations {
  /** To the URL of a mock's module. */
  mocks: Map<string | undefined, string>;
  /** To the `instanceKey` of another copy. */
  copies: Map<string, string>;
}

/** By URL. Node never frees these modules either. */
const mockModules = new Map<string | undefined, Pick<Receiver, 'names' | 'set'>>();

export function noteMockModule(url: string, { names, set }: Receiver): void {
  mockModules.set(url, { names, set });
}

function linksOf(records: Map<string, ModuleRecord>, { mocks, copies }: Destinations): CopyLinks {
  return {
    dependency(specifier) {
      const key = copies.get(specifier);
      return key === undefined ? undefined : records.get(key);
    },

    sourceOfImport({ from, imported }) {
      const module = mockModules.get(mocks.get(from));
      // A namespace is no variable of that module, nor is a name that it passes on from the real one.
      if (imported === undefined || !module?.names.includes(imported)) return { kind: 'real' };
      return { kind: 'mock-module', set: (value) => module.set(imported, value) };
    },
  };
}

export function awaitedCopyOf(
  key: string,
  records: Map<string, ModuleRecord>,
  destinations: Destinations,
): AwaitedCopy {
  return {
    links: linksOf(records, destinations),
    onRecord: (record) => records.set(key, record),
  };
}
