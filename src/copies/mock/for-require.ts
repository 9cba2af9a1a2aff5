// What a `mock()` gives to a plain `require`.
import { asRequired } from '../../mocks/doubles/required';
import { namesTakenFrom, notFound, type Request, type Target } from '../../mocks/modules';
import { warnOfHabit } from '../../mocks/plan/checks';
import { callFactories, isMissing, noteUse, type MockEntry } from '../../mocks/plan/entries';
import { tryToInspect } from '../../mocks/plan/inspect';
import { doubleFor } from '../../mocks/plan/kept-doubles';
import { namesCopiedBy } from '../../mocks/plan/real-exports';
import { targetBehind } from '../../mocks/plan/target-behind';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { runSync } from '../../pipeline/steps';
import { isObject } from '../../runtime/intrinsics';
import type { Instance } from '../host';

interface Circumstances {
  /** The importer's `module`. */
  module: Instance | undefined;
  /** Called before the module that the mock stands on is loaded. */
  onReal(real: Target): void;
}

/** A compiler marks its output before the first `require`, which then stands for an `import`. */
const isCompiledModule = (module: Instance | undefined): boolean =>
  isObject(module?.exports) && Boolean(module.exports.__esModule);

export function exportsForRequire(
  mock: MockEntry,
  request: Request,
  { module, onReal }: Circumstances,
): unknown {
  const { host } = mock;
  const { specifier, importer } = request;
  noteUse(mock, request);
  runSync(callFactories(mock, { canAwait: false }));
  if (isMissing(mock)) throw notFound(specifier, importer, 'require');

  const behind = targetBehind(mock, request);
  if (behind) onReal(behind);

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
    imported: isCompiledModule(module) ? [] : undefined,
    copied: () => namesCopiedBy(host, request),
    detaches: () => outlineOnDisk(importer)?.destructured.includes(specifier) ?? false,
  });
}
