import { warn } from '../config/log';
import { isSwitchedOn, switchWarning } from '../config/switch';
import { badOption } from '../errors';
import type { Definition, HostTraits } from './definition';
import type { PluginOptions } from './types';

function checkPluginOptions(options: PluginOptions): void {
  for (const [key, value] of Object.entries(options)) {
    if (key !== 'global') {
      throw badOption(
        key,
        "the plugin's options",
        'there is no such option (the others go in package.json)',
        'global',
      );
    }
    if (value !== undefined && (typeof value !== 'string' || value === '')) {
      throw badOption(
        key,
        "the plugin's options",
        `it is ${JSON.stringify(value)}`,
        'the name of a global',
      );
    }
  }
}

/**
 * With the switch off this gives nothing, and loads nothing. Otherwise it gives the way to the
 * definition, which is made on first use, when the host knows its root.
 */
export function activate(
  options: PluginOptions,
): ((traits?: HostTraits) => Definition) | undefined {
  checkPluginOptions(options);
  const warning = switchWarning();
  if (warning) warn(warning);
  if (!isSwitchedOn()) return undefined;
  let definition: Definition | undefined;
  return (traits) =>
    (definition ??= (require('./definition') as typeof import('./definition')).define(
      options,
      traits,
    ));
}
