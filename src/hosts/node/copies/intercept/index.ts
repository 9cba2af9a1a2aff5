// Gives a `mock()` to Node's own `require` and `import`.
import type { StandingMock } from '../../../../copies/mock/ledger';
import { askForHolders, define } from '../../channel/client';
import { parcelKeyOf } from '../../channel/protocol';
import { forgetResolutions } from '../../lookup/resolve';
import { hasEsmHooks } from '../../thread/esm-hooks';
import { leaveParcel, nextId } from '../../thread/generated';
import { findHolders, forget } from '../../../../copies/mock/undo';
import { interceptRequires } from '../loader';

function startInHooks(id: number, { rule, imports }: StandingMock): void {
  const fill = imports?.fill;
  if (fill) {
    for (const isForTest of [false, true]) {
      leaveParcel(parcelKeyOf(id, isForTest), (receiver) => fill(receiver, { isForTest }));
    }
  }
  // `missing()` has no module, and still reaches imports.
  const started = { id, rule, imports: imports && { ...imports.module } };
  define({ modules: [], forget: [], started });
}

/** The result ends it, and gives the modules that held it. */
export function intercept(mock: StandingMock): () => string[] {
  const id = nextId();
  // Even a mock that leaves imports alone can end up inside an imported module, by way of a `require`.
  const concernsHooks = mock.imports !== undefined || hasEsmHooks();
  if (concernsHooks) startInHooks(id, mock);
  const endRequires = interceptRequires(mock);

  const importersOf = (holders: string[]): string[] =>
    concernsHooks ? askForHolders({ id, holders }) : [];

  return () => {
    const holders = findHolders(endRequires(), importersOf);
    forget(holders);
    if (!concernsHooks) return holders;

    define({ modules: [], forget: [], ended: { id, holders } });
    forgetResolutions();
    return holders;
  };
}
