// A compiler renames what collides with a name of its own: swc to `name1`, esbuild to `name2`, and
// Babel to `_name`. Or it renames its own, so `__name` and `__name2` may each be the user's.
import { wordsIn } from '../../../shared/identifiers';
import { nameOf } from '../../parse/ast';
import type { Parsed } from '../../parse/parser';
import type { Declaration } from '../../types';
import { initialValueOf, type Declarations } from '../declarations';
import { exportGettersOf, variableAssignedDefault, variableOfDefault } from './exports';
import { telltaleHelpers } from './helpers';

export interface Side {
  parsed: Parsed;
  declarations: Declarations;
}

/** The functions that stand around a `require`, as in `_interopRequireDefault(require('x'))`. */
function interopHelpers({ declarations }: Side): string[] {
  return [...declarations.values()].flatMap((each) => {
    const value = each.from === undefined ? undefined : initialValueOf(each);
    return value?.type === 'CallExpression' ? nameOf(value.callee) : [];
  });
}

/**
 * Leaves out the compiler's own variables. If the source declares `_fs`, and the output has
 * `_fs = require('fs')` and `_fs1 = 0`, the first is a carrier and the second is the user's.
 */
function fitting(
  declaration: Declaration,
  candidates: Declaration[],
  compiled: Side,
): Declaration[] {
  const { parsed, declarations } = compiled;
  const isDefault = declaration.exportedAs?.includes('default');
  const madeByCompiler = new Set([
    ...exportGettersOf(parsed).machinery,
    ...telltaleHelpers(declarations).map(({ name }) => name),
    ...interopHelpers(compiled),
    ...(isDefault ? [] : [variableOfDefault(parsed), variableAssignedDefault(parsed)]),
  ]);
  const isCarrier = ({ from }: Declaration): boolean =>
    from !== undefined && declaration.from === undefined;

  const left = candidates.filter((each) => !madeByCompiler.has(each.name) && !isCarrier(each));
  return left.length > 0 ? left : candidates;
}

function wordsOf({ node, name }: Declaration, { parsed }: Side): Set<string> {
  const words = new Set(node ? wordsIn(parsed.text.slice(node.start, node.end)) : []);
  words.delete(name);
  return words;
}

/** The candidates that have most of the declaration's words. */
function mostAlike(written: Set<string>, candidates: Declaration[], compiled: Side): Declaration[] {
  const shared = candidates.map(
    (each) => [...wordsOf(each, compiled)].filter((word) => written.has(word)).length,
  );
  const most = Math.max(...shared);
  return candidates.filter((_, index) => shared[index] === most);
}

/** A compiler counts up until it finds a free name. */
function numberedNames(name: string, { declarations }: Side): string[] {
  const names = [`${name}1`];
  for (let number = 2; declarations.has(name + number); number++) names.push(name + number);
  return names;
}

/** What may have become of a declaration: nothing if the compiler dropped it, and several if in doubt. */
export function compiledFormsOf(
  declaration: Declaration,
  source: Side,
  compiled: Side,
): Declaration[] {
  const { name } = declaration;
  const unclaimed = (other: string): Declaration[] => {
    const found = compiled.declarations.get(other);
    return found && !source.declarations.has(other) ? [found] : [];
  };

  const namesake = compiled.declarations.get(name);
  if (!namesake) {
    const renamed = [`${name}2`, `${name}3`, `_${name}`].flatMap(unclaimed);
    return renamed.slice(0, 1);
  }

  const numbered = numberedNames(name, compiled).flatMap(unclaimed);
  if (numbered.length === 0) return [namesake];
  const candidates = fitting(declaration, [namesake, ...numbered], compiled);
  return mostAlike(wordsOf(declaration, source), candidates, compiled);
}
