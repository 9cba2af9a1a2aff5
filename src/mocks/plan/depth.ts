// The option `deep`: which mocks, globals and properties of `meta` reach below the module itself.
import { badOption } from '../../errors';
import { keys } from '../../runtime/intrinsics';
import type { LoadOptions } from '../types';

/** The keys of each option that reach every depth. */
export interface Depth {
  mocks: string[];
  globals: string[];
  meta: string[];
}

const SHALLOW: Depth = { mocks: [], globals: [], meta: [] };

export function depthOf(options: LoadOptions): Depth {
  if (!options.deep) return SHALLOW;

  const { deep, mocks = {}, globals = {}, meta = {} } = options;
  const known = [mocks, globals, meta].flatMap(keys);

  const unknown = Array.isArray(deep) ? deep.find((key) => !known.includes(key)) : undefined;
  if (unknown !== undefined) {
    const why = `'${unknown}' is no key of 'mocks', 'globals' or 'meta'`;
    throw badOption('deep', 'the options of a copy', why, known.join(', ') || 'true or false');
  }

  const isDeep = (key: string): boolean => (Array.isArray(deep) ? deep.includes(key) : deep);
  return {
    mocks: keys(mocks).filter(isDeep),
    globals: keys(globals).filter(isDeep),
    meta: keys(meta).filter(isDeep),
  };
}
