// What a `mock()` gives to a plain `require`.
import { asRequired } from '../../mocks/doubles/required';
import { namesTakenFrom, type Request } from '../../mocks/modules';
import { warnOfHabit } from '../../mocks/plan/checks';
import { callFactories, isMissing, noteUse, type MockEntry } from '../../mocks/plan/entries';
import { tryToInspect } from '../../mocks/plan/inspect';
import { doubleFor } from '../../mocks/plan/kept-doubles';
import { targetBehind } from '../../mocks/plan/target-behind';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { runSync } from '../../pipeline/steps';
import { runningModule } from '../../runtime/registry/modules';

/** By the file that it redirects to. That file may wrap the real module, and so gets the real one. */
const redirects = new Map<string, MockEntry>();

export const forgetRedirects = (): void => redirects.clear();

export const answersRequire = (mock: MockEntry, request: Request): boolean =>
  redirects.get(request.importer) !== mock && mock.key.matches(request);

/** A compiler marks its output before the first `require`, which then stands for an `import`. */
function isCompiledModuleRunning(): boolean {
  const exports = runningModule()?.exports as { __esModule?: boolean } | undefined;
  return Boolean(exports?.__esModule);
}

export function exportsForRequire(mock: MockEntry, request: Request): unknown {
  const { host } = mock;
  const { specifier, importer } = request;
  noteUse(mock, request);
  runSync(callFactories(mock, { canAwait: false }));
  if (isMissing(mock)) throw host.notFound(specifier, importer, 'require');

  const behind = targetBehind(mock, request);
  if (behind && behind !== request.target) redirects.set(behind.id, mock);

  const target = behind ?? request.target;
  const double = doubleFor(mock, {
    info: target && tryToInspect(host, target, 'require'),
    real: behind && { exports: host.requireShared(behind.id) },
    shownAs: mock.key.text,
  });
  warnOfHabit(mock, () => namesTakenFrom(specifier, outlineOnDisk(importer)));
  return asRequired(double, {
    specifier,
    importer,
    imported: isCompiledModuleRunning() ? [] : undefined,
    detaches: () => outlineOnDisk(importer)?.destructured.includes(specifier) ?? false,
  });
}
