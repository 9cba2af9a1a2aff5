// Checks the option `replace` as the handle would check a write.
import { closedBinding, noBinding, outOfReach, readOnly, replacedElsewhere } from '../../errors';
import { nearest } from '../../runtime/nearest';
import type { ModuleInfo } from './module-info';

export function checkReplaced({
  target: { id },
  replaced = [],
  outline,
  whyOutOfReach,
}: ModuleInfo): void {
  if (replaced.length === 0) return;
  const bindings = outline()?.facts?.filter(({ kind }) => kind !== 'require' && kind !== 'export');
  if (!bindings) throw outOfReach(id, whyOutOfReach?.() ?? 'it is not JavaScript source.');
  for (const name of replaced) {
    const facts = bindings.find((each) => each.name === name);
    const open = bindings.filter(({ closedBy }) => !closedBy).map((each) => each.name);
    if (!facts) throw noBinding(name, id, nearest(name, open));
    if (facts.closedBy) throw closedBinding(name, id, facts.closedBy);
    if (facts.kind === 'import' || facts.kind === 'global') {
      throw replacedElsewhere(name, id, facts.kind, facts.from);
    }
    if (facts.readOnly) throw readOnly(name, id, facts.readOnly);
  }
}
