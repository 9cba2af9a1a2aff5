// The edits that move characters. Only a file that asks for them loads this folder.
import { openMembers } from './members';
import { nestedBindings } from './nested';
import { rewriteReferences } from './references';
import type { Intrusion, IntrusionContext } from './context';

export { assignedConstantsIn } from './nested';
export { findOuterUses } from './outer-uses';
export { withWrapperDeclarations } from './wrappers';

export function intrude(context: IntrusionContext): Intrusion {
  const nested = nestedBindings(context);
  const { members, edits } = openMembers(context);
  if (!context.intrusive && !context.rewritesImports) {
    return { bindings: nested, members, edits, declarations: '' };
  }

  const rewritten = rewriteReferences(context, nested);
  return {
    bindings: [...nested, ...rewritten.globals],
    members,
    edits: [...edits, ...rewritten.edits],
    declarations: rewritten.declarations,
  };
}
