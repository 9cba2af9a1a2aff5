// How a module is identified inside a bundle: by its path from the project's root.
import { ambiguous, outOfReach } from '../../errors';
import { idsByPath } from '../../runtime/lookup/by-path';
import { hasModules, sharedModules } from '../../runtime/registry/modules';
import { formatWarning } from '../../warnings';
import type { Platform } from '../platform';

const NOT_IN_BUNDLE =
  'no such module has run with the plugin. Check its path, its marks and the options.';

/** A path without its leading dots, its extension and a last `/index`. */
const stemOf = (id: string): string => id.replace(/^(?:\.*\/)+|(?:\/index)?\.[cm]?[jt]sx?$/g, '');

/** A bundle has no resolver, so a test gives the path of a module, or the end of it. */
function resolve(specifier: string): string[] {
  const ids = sharedModules().map(({ id }) => id);
  if (ids.includes(specifier)) return [specifier];

  const wanted = stemOf(specifier);
  const whole = ids.filter((id) => stemOf(id) === wanted);
  const found = whole.length > 0 ? whole : ids.filter((id) => stemOf(id).endsWith(`/${wanted}`));
  if (found.length > 1) throw ambiguous(found);
  return [found[0] ?? specifier];
}

export const bundlePlatform: Platform = {
  // A page cannot read the switch, but only a build with the switch on has tails.
  isOn: hasModules,
  warn: (warning) => console.warn(formatWarning(warning)),
  resolve,
  dependencyIds: idsByPath,
  outOfReach: (id) => outOfReach(id ?? 'this value', NOT_IN_BUNDLE),
};
