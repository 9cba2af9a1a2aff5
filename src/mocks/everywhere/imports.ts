// Tells the ESM hooks of a `mock()`. Even one that leaves imports alone can end up inside an
// imported module, by way of a `require`.
import { misplacedHelper } from '../../errors';
import { define } from '../../node/channel/client';
import { parcelKeyOf } from '../../node/channel/import-mocks';
import type { ActiveMock } from '../../node/channel/protocol';
import { forgetResolutions } from '../../node/lookup/resolve';
import { nextId, nodeRegistry } from '../../node/state';
import {
  answersAnyName,
  bindExports,
  realExports,
  shapeOf,
  warnOfGetters,
} from '../copies/double-modules';
import { standsOnReal } from '../doubles';
import { recipeOf } from '../doubles/helpers';
import { isMissing, isUnmade, statedBy, targetBehind, type MockEntry } from '../plan/entries';
import { doubleFor } from '../plan/kept-doubles';
import { tryModuleInfo } from '../plan/module-info';

export interface Started {
  /** `holders` are the files that took it through `require`. */
  end(holders: string[]): void;
  /** False if an import can use it unseen. */
  reportsUse: boolean;
}

function assertKnownBeforehand(entry: MockEntry): void {
  const stated = statedBy(entry);
  const { kind = 'partial' } = recipeOf(stated) ?? {};
  const needsEachFile = entry.key.glob && (standsOnReal(stated) || kind === 'redirect');
  if (!isUnmade(entry) && !needsEachFile) return;
  throw misplacedHelper(
    kind,
    entry.key.text,
    'with imports: true, the names of a mock must be known when mock() is called. Give a plain value, or name one module.',
  );
}

function describeForImports(entry: MockEntry, id: number): ActiveMock['imports'] {
  assertKnownBeforehand(entry);
  const { text, owner, ids, isPackage, glob, target } = entry.key;
  const key = { text, owner, ids, isPackage, glob };
  if (isMissing(entry)) return { key };
  const behind = targetBehind(entry, { specifier: text, importer: owner, via: 'import', target });
  const info = (behind ?? target) && tryModuleInfo((behind ?? target)!, 'import');
  const double = (exports?: unknown) =>
    doubleFor(entry, { info, real: behind && { exports }, shownAs: text });
  if (!behind) double();
  nodeRegistry().hooks.parcels.set(parcelKeyOf(id), (receiver) => {
    entry.used = true;
    warnOfGetters(entry);
    bindExports(receiver, double(behind && realExports(receiver, info!)), text);
  });
  const shape = shapeOf(entry, info, Boolean(behind), true);
  return { key, shape, realUrl: behind?.url, answersAnyName: !behind && answersAnyName(entry) };
}

export function startForImports(entry: MockEntry, reachesImports: boolean): Started {
  if (!reachesImports && nodeRegistry().hooks.esmGeneration === 0) {
    return { end() {}, reportsUse: true };
  }
  const id = nextId();
  const imports = reachesImports ? describeForImports(entry, id) : undefined;
  define({ modules: [], forget: [], started: { id, imports } });
  return {
    end(holders) {
      define({ modules: [], forget: [], ended: { id, holders } });
      forgetResolutions();
    },
    reportsUse: !imports || imports.shape !== undefined,
  };
}
