// Gives a `mock()` to Node's own `require` and `import`.
import type { ImportedMock, StandingMock } from '../../../../mocks/everywhere/types';
import { define } from '../../channel/client';
import { parcelKeyOf } from '../../channel/protocol';
import { forgetResolutions } from '../../lookup/resolve';
import { hasEsmHooks } from '../../thread/esm-hooks';
import { leaveParcel, nextId } from '../../thread/generated';
import { interceptRequires } from './requires';

/** The result ends it, and takes the files that got the mock through `require`. */
function interceptImports(mock: ImportedMock | undefined): (holders: string[]) => void {
  const id = nextId();
  if (mock?.fill) leaveParcel(parcelKeyOf(id), mock.fill);
  const imports = mock && { key: mock.rule, ...mock.module };
  define({ modules: [], forget: [], started: { id, imports } });

  return (holders) => {
    define({ modules: [], forget: [], ended: { id, holders } });
    forgetResolutions();
  };
}

export function intercept(mock: StandingMock): () => void {
  // Even a mock that leaves imports alone can end up inside an imported module, by way of a `require`.
  const concernsEsmHooks = mock.imports !== undefined || hasEsmHooks();
  const endImports = concernsEsmHooks ? interceptImports(mock.imports) : undefined;
  const endRequires = interceptRequires(mock);

  return () => {
    const holders = endRequires();
    endImports?.(holders);
  };
}
