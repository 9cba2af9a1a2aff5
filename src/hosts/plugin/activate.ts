import { warn } from '../../config/log';
import { isSwitchedOn } from '../../config/switch';
import { switchWarning } from '../common/switch-warning';
import { badOption } from '../../errors';
import type { Definition, HostTraits } from './definition';
import type { PluginOptions } from './types';
import { reportPlugin } from '../common/tell-command';

function checkPluginOptions(options: PluginOptions): void {
  const where = "the plugin's options";
  for (const [key, value] of Object.entries(options)) {
    if (key !== 'global') {
      throw badOption(
        key,
        where,
        'there is no such option (the others go in package.json)',
        'global',
      );
    }
    if (value !== undefined && (typeof value !== 'string' || value === '')) {
      throw badOption(key, where, `it is ${JSON.stringify(value)}`, 'the name of a global');
    }
  }
}

export interface Activated {
  /** The definition is made on first use, when the host knows its root. */
  (traits?: HostTraits): Definition;
  /** Makes the next use read the options again, as a rebuild must. */
  reset(): void;
  /**
   * Reads the options now, and says whether they have changed. Invalid ones count as changed, and
   * the next use throws their error.
   */
  reread(traits: HostTraits): boolean;
}

const loadDefinition = (): typeof import('./definition') => require('./definition');

/** With the switch off this gives nothing, and loads nothing. */
export function activate(options: PluginOptions): Activated | undefined {
  checkPluginOptions(options);
  const warning = switchWarning();
  if (warning) warn(warning);
  if (!isSwitchedOn()) return undefined;
  reportPlugin();

  let definition: Definition | undefined;
  function get(traits?: HostTraits): Definition {
    definition ??= loadDefinition().define(options, traits);
    return definition;
  }
  const reset = (): void => void (definition = undefined);

  function reread(traits: HostTraits): boolean {
    const before = definition;
    reset();
    try {
      const isSame = get(traits).version === before?.version;
      // The old definition has the cache open already.
      if (isSame) definition = before;
      return !isSame;
    } catch {
      return true;
    }
  }
  return Object.assign(get, { reset, reread });
}
