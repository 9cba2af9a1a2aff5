import { wordsIn } from '../../shared/identifiers';
import type { Declarations } from '../analyse/declarations';
import { refuse } from '../analyse/problems';
import type { Parsed } from '../parse/parser';
import type { Binding, Edit } from '../types';
import { intrusiveMode } from '../intrusive/load';

/** Names that the module assigns, or may assign in a direct `eval` whose text mentions them. */
function assignedNames({ assigned, evalCalls, text }: Parsed): Set<string> {
  const inEval = evalCalls.flatMap(({ start, end }) => wordsIn(text.slice(start, end)));
  return new Set([...assigned, ...inEval]);
}

/** The `const` keywords that must stay, since the module's own assignment has to throw. */
function assignedConstants(
  bindings: Binding[],
  parsed: Parsed,
  declared: Declarations,
): Set<number | undefined> {
  const blocks = new Set(
    bindings.flatMap(({ block, constAt }) => (constAt !== undefined && block) || []),
  );
  const inBlocks = [...blocks].flatMap((block) => intrusiveMode().assignedConstantsIn(block));
  return new Set([
    ...[...assignedNames(parsed)].map((name) => declared.get(name)?.constAt),
    ...inBlocks,
  ]);
}

/** Two spaces keep the length. */
export const constToLet = (start: number): Edit => ({
  start,
  end: start + 'const'.length,
  text: 'let  ',
});

const declaredWith = (pinned: string | undefined): string =>
  `it shares its 'const' with '${pinned}', which has to stay one. Declare it apart.`;

/** Turns `const` into `let` for each open binding, and notes what stays read-only. */
export function makeWritable(bindings: Binding[], parsed: Parsed, declared: Declarations): Edit[] {
  const mustStay = assignedConstants(bindings, parsed, declared);
  const pinned = new Map(
    bindings.filter((each) => each.isPinned).map((each) => [each.constAt, each.name]),
  );

  const keywords = new Set<number>();
  for (const binding of bindings) {
    const { kind, constAt } = binding;
    if (binding.closedBy) continue;
    if (kind === 'using' || kind === 'enum' || (kind === 'import' && !binding.unlocked)) {
      binding.readOnly ??= kind;
    }
    if (constAt === undefined) continue;
    if (pinned.has(constAt)) refuse(binding, binding.refusal ?? declaredWith(pinned.get(constAt)));
    else if (mustStay.has(constAt)) binding.readOnly = 'assigned-const';
    else keywords.add(constAt);
  }
  return [...keywords].map(constToLet);
}
