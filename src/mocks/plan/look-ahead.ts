// What a load will ask of its host once the plan is made. A host that answers asynchronously is asked it
// during the rehearsal, so that `await load()` never has to block.
import type { ModuleHost } from '../host';
import type { Request } from '../modules';
import { hasUncalledFactory, type MockEntry } from './entries';
import { tryToInspect } from './inspect';
import type { Reach } from './reach';
import { defaultAliasesInOtherHalf, dependencyOf } from './real-exports';

/** A double has the names of the real module, some of which that may only pass on. */
export function readAheadForMock(
  host: ModuleHost,
  reach: Reach,
  { mock, request }: { mock: MockEntry; request: Request },
): void {
  const behind = hasUncalledFactory(mock) ? undefined : reach.behind(mock, request);
  const mocked = request.target && tryToInspect(host, request.target, request.via);
  if (behind) reach.isCopied(behind);
  if (behind?.kind === 'commonjs') defaultAliasesInOtherHalf(host, mock.key);

  const seen = new Set<string>();
  const pending = [mocked, behind];
  for (const info of pending) {
    if (!info || seen.has(info.target.url)) continue;
    seen.add(info.target.url);

    const { stars = [], reexports = [] } = info.outline() ?? {};
    const passedOn = behind ? [...stars, ...reexports.map(([, from]) => from)] : stars;
    for (const specifier of passedOn) pending.push(dependencyOf(host, info, specifier));
  }
}
