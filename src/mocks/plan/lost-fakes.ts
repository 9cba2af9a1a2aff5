// The fakes that a load drops without the test having asked for that.
import { warn } from '../../config/log';
import { toPath } from '../../config/paths';
import { cellsOf, writtenNamesOf } from '../../runtime/cells/bindings';
import { entries, is } from '../../runtime/intrinsics';
import { moduleById } from '../../runtime/registry/modules';
import type { ModuleRecord } from '../../runtime/registry/records';
import { fakeLostInCopy, overwrittenFake } from '../../warnings';
import { instanceKey, type ModuleInfo } from '../modules';

/** For a module below the root that is instantiated again, and so starts from its text. */
export function warnOfWritesLeftBehind(info: ModuleInfo): void {
  const shared = moduleById(info.sharedId ?? instanceKey(info));
  const names = shared ? writtenNamesOf(shared) : [];
  if (names.length > 0) warn(fakeLostInCopy(names, info.target.id));
}

/** For the option `replace`, once the copy has run. */
export function warnOfOverwritten(copy: ModuleRecord | undefined, given: object): void {
  if (!copy) return;
  for (const [name, value] of entries(given)) {
    try {
      const current = cellsOf(copy).get(name)?.read();
      if (!is(current, value)) warn(overwrittenFake(name, toPath(copy.id)));
    } catch {
      // It is inside a function that has not run, and so nothing has assigned it.
    }
  }
}
