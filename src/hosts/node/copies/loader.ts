// Node's own `require` and `import`, as a `mock()` needs them.
import type { Announced, Interceptor, Loader, StandingMock } from '../../../copies/host';
import type { ImportEdge } from '../../../copies/mock/ledger';
import { importsInTexts } from '../../../copies/mock/undo';
import { isWorkingPrivately } from '../../../isolation';
import { childrenOf } from '../../../mocks/modules';
import { outlineOnDisk } from '../../../pipeline/on-disk';
import { entries, isObject, keys } from '../../../runtime/intrinsics';
import { define, endInHooks } from '../channel/client';
import { parcelKeyOf } from '../channel/protocol';
import { forgetResolutions, resolver } from '../lookup/resolve';
import { NodeModule } from '../internals';
import { hasEsmHooks } from '../thread/esm-hooks';
import { leaveParcel, nextId } from '../thread/generated';
import { noteUndoneHolders } from '../thread/loading';
import { dropResolutionsOf, noteRequire } from './stale-resolutions';

type NodeLoad = typeof NodeModule._load;

let interceptor: Interceptor | undefined;
/** What `Module._load` was, for as long as our wrapper is in its chain. */
let wrappedLoad: NodeLoad | undefined;

const mockingLoad: NodeLoad = function (specifier, parent, ...rest) {
  const load = (): unknown => (wrappedLoad as NodeLoad).call(this, specifier, parent, ...rest);
  if (!interceptor || isWorkingPrivately() || !parent?.filename) return load();

  if (typeof specifier === 'string') noteRequire(specifier, parent);
  return interceptor.require(specifier, { file: parent.filename, module: parent }, load);
};

function intercept(given: Interceptor): () => void {
  interceptor = given;
  if (!wrappedLoad) {
    wrappedLoad = NodeModule._load;
    NodeModule._load = mockingLoad;
  }

  return () => {
    interceptor = undefined;
    // If someone has wrapped ours in turn, it has to stay, and passes all through.
    if (!wrappedLoad || NodeModule._load !== mockingLoad) return;
    NodeModule._load = wrappedLoad;
    wrappedLoad = undefined;
  };
}

function announce({ rule, redirectTargets, imports, fill }: StandingMock): Announced | undefined {
  // Even a mock that leaves imports alone can end up inside an imported module, by way of a `require`.
  if (!imports && !hasEsmHooks()) return undefined;

  const id = nextId();
  if (fill) {
    for (const isForTest of [false, true]) {
      leaveParcel(parcelKeyOf(id, isForTest), (receiver) => fill(receiver, { isForTest }));
    }
  }
  define({ modules: [], forget: [], started: { id, rule, redirectTargets, imports } });

  return {
    end: () => endInHooks(id),
    forget(holders) {
      define({ modules: [], forget: [], renewed: { id, holders: [...holders] } });
      forgetResolutions();
    },
  };
}

const instances = (): [string, NodeJS.Module][] =>
  entries(NodeModule._cache).filter(([, module]) => isObject(module)) as [string, NodeJS.Module][];

function earlierImports(): ImportEdge[] {
  const required = instances().flatMap(([file, module]) =>
    childrenOf(module).map(({ id }): ImportEdge => [id, file]),
  );
  return [...required, ...importsInTexts(resolver, keys(NodeModule._cache), outlineOnDisk)];
}

function forget(holders: Set<string>): void {
  noteUndoneHolders(holders);
  const cached = [...holders].flatMap((file) => NodeModule._cache[file] ?? []);
  for (const file of holders) delete NodeModule._cache[file];
  dropResolutionsOf(cached);
}

export const nodeLoader: Loader = { intercept, announce, instances, earlierImports, forget };
