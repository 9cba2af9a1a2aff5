// A runner's own mock is never copied. It may run shared modules, to which `deep` does not reach:
//
//   service.js (copy) -> vi.mock('./repo.js', { spy: true }) -> the shared repo.js -> the real db.js
import { isOwnFile } from '../../config/own-files';
import { behindRunnersMock } from '../../errors';
import type { Steps } from '../../pipeline/steps';
import { rehearsed, type ModuleHost } from '../host';
import { fileTarget, viaOfKind, type ModuleInfo, type Via } from '../modules';
import type { MockEntry } from './entries';
import { usedAsGlobals } from './globals';
import { createInspector, requestsOf } from './inspect';

export interface DeepFakes {
  host: ModuleHost;
  root: ModuleInfo;
  mocks: MockEntry[];
  globals: string[];
  /** By file, how many were behind each mock when that was last found to do no harm. */
  harmless: Map<string, number>;
}

/** The key or the name of the first fake that a module behind that mock would do without. */
function fakeBehind(
  start: ModuleInfo,
  { host, root, mocks, globals }: DeepFakes,
): string | undefined {
  const infoOf = createInspector(host, root, {});
  const reached = new Set([start]);

  for (const each of reached) {
    const { id } = each.target;
    const behind = each.isMockedByHost ? (host.filesBehindMock?.(id) ?? []) : [id];
    for (const file of behind) {
      if (file !== id) reached.add(infoOf(fileTarget(file), viaOfKind(each)));
    }
    if (!behind.includes(id)) continue;

    const info = each.standsFor ?? each;
    const [global] = info.outline() ? usedAsGlobals(info, globals) : [];
    if (global !== undefined) return global;

    for (const request of requestsOf(host, info)) {
      const mock = mocks.find(({ key }) => key.matches(request));
      if (mock) return mock.key.text;

      const { target, via } = request;
      if (target && !isOwnFile(target.id)) reached.add(infoOf(target, via));
    }
  }
  return undefined;
}

/** A factory runs when its module is first asked for, so this is called again after that. */
export function* checkHostMocks(fakes: DeepFakes, met: ModuleInfo[], via: Via): Steps<void> {
  const { host, harmless } = fakes;
  for (const info of met.filter((each) => viaOfKind(each) === via)) {
    const { id } = info.target;
    const count = host.filesBehindMock?.(id).length ?? 0;
    if (count === (harmless.get(id) ?? 0)) continue;

    const fake = yield* rehearsed(host, () => fakeBehind(info, fakes), {
      canAwait: via === 'import',
    });
    if (fake !== undefined) throw behindRunnersMock(id, fake);
    harmless.set(id, count);
  }
}
