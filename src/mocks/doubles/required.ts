// What `require` gives for a double, which may stand for an `import` that a compiler rewrote.
import { missingExport } from '../../errors';
import { create } from '../../runtime/intrinsics';
import { isInstance, isProxy, offers, propertyNames } from './names';
import { overlay, overridesOf } from './overlay';
import { isTable, type Double } from './shape';

/** What an importer asks of one specifier, as far as its text shows. */
export interface Need {
  specifier: string;
  importer: string;
  /** The names of an `import` that a compiler turned into this `require`. */
  imported?: string[];
  /** Whether the real module, which is still loading in a cycle, is yet to give the double this name. */
  isComing?(name: string): boolean;
  /** The names that it may read, if a compiler has it copy the mock's own keys. */
  copied(): string[] | undefined;
  /** It takes functions off the module, and so calls them with no `this`. */
  detaches?(): boolean;
}

function assertHasImported(
  value: unknown,
  { specifier, importer, imported = [], isComing }: Need,
): void {
  const isWholeTheDefault = !offers(value, '__esModule');
  const has = (name: string): boolean =>
    offers(value, name) || (name === 'default' && isWholeTheDefault);
  const lacking = imported.find((name) => !has(name) && !isComing?.(name));
  if (lacking !== undefined) throw missingExport(specifier, importer, lacking);
}

/** The methods of an instance keep their `this`, and an inherited name is listed if it is copied. */
function takenApart(value: object, { imported, copied, detaches }: Need): object {
  const read = isInstance(value) || isProxy(value) ? copied() : undefined;
  const wanted = read ? new Set([...read, ...propertyNames(value)]) : [];
  const unlisted = [...wanted].filter((name) => offers(value, name) && !Object.hasOwn(value, name));
  const takesMethods =
    isInstance(value) && (imported?.some((name) => name !== 'default') || detaches?.());
  if (unlisted.length === 0 && !takesMethods) return value;

  const overrides = { ...overridesOf(value), names: () => unlisted };
  return overlay(value, overrides, { writesThrough: true, listsInherited: true });
}

export function asRequired({ value, isModule, isOwnDefault }: Double, need: Need): unknown {
  const exports =
    isModule && isOwnDefault
      ? overlay(create(null) as object, overridesOf({ default: value }))
      : value;
  assertHasImported(exports, need);
  if (!isTable(exports)) return exports;

  const given = takenApart(exports, need);
  // A compiler's helpers find a default export only beside `__esModule`.
  const needsFlag = need.imported && offers(exports, 'default') && !exports.__esModule;
  if (!needsFlag) return given;
  return overlay(given, overridesOf({ __esModule: true }), { writesThrough: true });
}
