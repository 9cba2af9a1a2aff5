// A compiler renames what collides with a name of its own: swc to `name1`, esbuild to `name2`, and
// Babel to `_name`. Or it renames its own, so `__name` and `__name2` may each be the user's.
import { wordsIn } from '../../../identifiers';
import type { Parsed } from '../../parse/parser';
import type { Declaration } from '../../types';
import type { Declarations } from '../declarations';

export interface Side {
  parsed: Parsed;
  declarations: Declarations;
}

function wordsOf({ node, name }: Declaration, { parsed }: Side): Set<string> {
  const words = new Set(node ? wordsIn(parsed.text.slice(node.start, node.end)) : []);
  words.delete(name);
  return words;
}

/** The candidate that has most of the declaration's words, and then the fewest others. */
function mostAlike(
  declaration: Declaration,
  candidates: Declaration[],
  source: Side,
  compiled: Side,
): Declaration {
  const written = wordsOf(declaration, source);
  const scored = candidates.map((candidate) => {
    const words = [...wordsOf(candidate, compiled)];
    const shared = words.filter((word) => written.has(word)).length;
    return { candidate, shared, others: words.length - shared };
  });
  return scored.toSorted((a, b) => b.shared - a.shared || a.others - b.others)[0].candidate;
}

/** What became of a declaration of the source, unless the compiler dropped it. */
export function compiledFormOf(
  declaration: Declaration,
  source: Side,
  compiled: Side,
): Declaration | undefined {
  const { name } = declaration;
  const unclaimed = (other: string): Declaration | undefined =>
    source.declarations.has(other) ? undefined : compiled.declarations.get(other);

  const namesake = compiled.declarations.get(name);
  if (!namesake) return unclaimed(`${name}2`) ?? unclaimed(`${name}3`) ?? unclaimed(`_${name}`);

  const numbered = ['1', '2', '3'].flatMap((digit) => unclaimed(name + digit) ?? []);
  if (numbered.length === 0) return namesake;
  return mostAlike(declaration, [namesake, ...numbered], source, compiled);
}
