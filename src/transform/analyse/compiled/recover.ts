// Recovers the source's names and exports from a compiler's output, when the source is not at hand.
import type { Parsed } from '../../parse/parser';
import type { Declarations } from '../declarations';
import { exportGettersOf } from './exports';
import { isLikelyHelper, telltaleHelpers } from './helpers';
import { recoverExports, type Recovered } from './recover-exports';
import { recoverImports } from './carriers';

/** Code that no compiler made keeps its declarations as they are. */
export function recoverSource(
  parsed: Parsed,
  declared: Declarations,
  { isKnownCompiled }: { isKnownCompiled: boolean },
): Recovered {
  const asItIs: Recovered = { names: declared, exports: [], inDoubt: new Set() };
  if (parsed.extended && !isKnownCompiled) return asItIs;

  const getters = parsed.format === 'commonjs' ? exportGettersOf(parsed) : undefined;
  const telltales = telltaleHelpers(declared);
  if (!isKnownCompiled && !getters?.hasFlag && telltales.length === 0) return asItIs;

  const helpers = new Set([...telltales.map(({ name }) => name), ...(getters?.machinery ?? [])]);
  const written = [...declared].filter(
    ([name, each]) => !helpers.has(name) && (each.exported || !isLikelyHelper(each)),
  );
  const recovered = { ...asItIs, names: new Map(written) };
  if (getters) {
    recoverExports({ ...recovered, parsed, declared, getters });
    recoverImports(parsed, declared, recovered.names);
  }
  return recovered;
}
