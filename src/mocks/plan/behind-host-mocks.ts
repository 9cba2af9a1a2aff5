// A runner's own mock is never copied. One that spies on the real module, or keeps a part of it, runs the
// shared instance, to which `deep` does not reach:
//
//   service.js (copy) -> vi.mock('./repo.js', { spy: true }) -> the shared repo.js -> the real db.js
import { isOwnFile } from '../../config/own-files';
import { behindRunnersMock } from '../../errors';
import type { Steps } from '../../pipeline/steps';
import { rehearsed, type ModuleHost } from '../host';
import { viaOfKind, type ModuleInfo, type Via } from '../modules';
import type { MockEntry } from './entries';
import { usedAsGlobals } from './globals';
import { createInspector, requestsOf } from './inspect';

interface DeepFakes {
  host: ModuleHost;
  root: ModuleInfo;
  mocks: MockEntry[];
  globals: string[];
}

/** The key or the name of the first fake that the real module, or one below it, would do without. */
function fakeBelow(start: ModuleInfo, fakes: DeepFakes): string | undefined {
  const { host, root, mocks, globals } = fakes;
  const infoOf = createInspector(host, root, {});
  const reached = new Set([start]);

  for (const each of reached) {
    if (each.isMockedByHost && !host.mockRunsReal?.(each.target)) continue;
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

/** A factory runs when its module is first asked for, so the result is called again after that. */
export function watchHostMocks(fakes: DeepFakes): (met: ModuleInfo[], via: Via) => Steps<void> {
  const harmless = new Set<ModuleInfo>();
  return (met, via) =>
    checkEach(
      fakes,
      met.filter((info) => viaOfKind(info) === via),
      harmless,
    );
}

function* checkEach(fakes: DeepFakes, infos: ModuleInfo[], harmless: Set<ModuleInfo>): Steps<void> {
  const { host } = fakes;
  for (const info of infos) {
    if (harmless.has(info) || !host.mockRunsReal?.(info.target)) continue;

    const canAwait = viaOfKind(info) === 'import';
    const fake = yield* rehearsed(host, () => fakeBelow(info, fakes), { canAwait });
    if (fake !== undefined) throw behindRunnersMock(info.target.id, fake);
    harmless.add(info);
  }
}
