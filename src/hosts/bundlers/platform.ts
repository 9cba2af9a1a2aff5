// How a module is identified inside a bundle: by its path from the project's root.
import { ambiguous, outOfReach } from '../../errors';
import { idsByPath, stemOf } from '../../runtime/lookup/by-specifier';
import { hasModules, sharedModules } from '../../runtime/registry/modules';
import { hasRunnerPlugin } from '../../runtime/registry/runner';
import { formatWarning } from '../../warnings';
import type { Platform } from '../common/platform';

const NOT_IN_BUNDLE =
  'no such module has run with the plugin. Check its path, marks and options. If it declares no export, pass its specifier.';

const nameOf = (path: string): string => stemOf(path).replace(/^(?:\.*\/)+/, '');

/** A bundle has no resolver, so a test gives the path of a module, or the end of it. */
function resolve(specifier: string): string[] {
  const ids = sharedModules().map(({ id }) => id);
  // In a runner, a relative specifier leads from the calling file or nowhere.
  const isFromCaller = specifier.startsWith('.') && hasRunnerPlugin();
  if (isFromCaller || ids.includes(specifier)) return [specifier];

  const wanted = nameOf(specifier);
  const whole = ids.filter((id) => nameOf(id) === wanted);
  const found = whole.length > 0 ? whole : ids.filter((id) => nameOf(id).endsWith(`/${wanted}`));
  if (found.length > 1) throw ambiguous(found);
  return [found[0] ?? specifier];
}

/** What chai, Jasmine and Jest's `expect` look for on any value. In a bundle, no frame shows them. */
const PROBE =
  /^(?:constructor|inspect|length|toString|nodeType|asymmetricMatch)$|^jasmine|^\$\$|^@@/;

export const bundlePlatform: Platform = {
  isProbe: (name) => !hasRunnerPlugin() && PROBE.test(name),
  // A page cannot read the switch, but only a build with the switch on has tails.
  isOn: hasModules,
  warn: (warning) => console.warn(formatWarning(warning)),
  resolve,
  dependencyIds: idsByPath,
  outOfReach: (id) => outOfReach(id ?? 'this value', NOT_IN_BUNDLE),
};
