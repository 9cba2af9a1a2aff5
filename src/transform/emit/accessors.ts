// The function through which the runtime reads and writes a module's bindings, one slot each.
import { directivesOf, type Node, type NodeOf } from '../parse/ast';
import type { Binding, Edit } from '../types';
import { insert } from './edits';
import { NOT_COUNTED, type Emitter } from './emitter';

interface Accessors {
  /** The accessor of the top level. It passes the slots of inner blocks on to theirs. */
  top: string;
  /** The variables that hold the accessors of inner blocks, and the edits that set them. */
  declarations: string;
  edits: Edit[];
}

interface InnerAccessor {
  variable: string;
  cases: string[];
}

function isAssignable({ targets, readOnly, kind }: Binding): boolean {
  if (targets.length === 0) return false;
  // An import that a compiler made a variable can be assigned: the runtime decides when it may.
  return !readOnly || (kind === 'import' && readOnly === 'import');
}

function slotCase(binding: Binding, slot: number, { write, value }: Emitter): string {
  const { read, targets } = binding;
  if (!isAssignable(binding)) return `case ${slot}:return ${read};`;
  return `case ${slot}:return ${write}?${targets.join('=')}=${value}:${read};`;
}

/** Until its block has run, an inner accessor is missing, and `notRun` answers for it. */
function forwardingCase(variable: string, slot: number, emit: Emitter): string {
  const callee = `(${variable}||${emit.registry}.notRun)`;
  return `case ${slot}:return${callee}(${emit.slot},${emit.write},${emit.value});`;
}

/** Inserts a statement where a block or the program begins, after any directive. */
export function atBlockStart(block: Node, statement: string): Edit {
  const { body } = block as NodeOf<'BlockStatement'>;
  const afterBrace = block.type === 'BlockStatement' ? block.start + 1 : undefined;
  const start = directivesOf(body).at(-1)?.end ?? afterBrace ?? body[0].start;
  return insert(start, `;${NOT_COUNTED}${statement};`);
}

export function accessorsOf(bindings: Binding[], emit: Emitter): Accessors {
  const cases: string[] = [];
  const byBlock = new Map<Node, InnerAccessor>();

  function accessorOf(block: Node): InnerAccessor {
    const inner = byBlock.get(block) ?? { variable: `${emit.prefix}n${byBlock.size}`, cases: [] };
    byBlock.set(block, inner);
    return inner;
  }

  bindings.forEach((binding, slot) => {
    if (binding.closedBy || !binding.read) return;
    if (binding.block) {
      const inner = accessorOf(binding.block);
      inner.cases.push(slotCase(binding, slot, emit));
      cases.push(forwardingCase(inner.variable, slot, emit));
    } else {
      cases.push(slotCase(binding, slot, emit));
    }
  });

  return {
    top: emit.accessor(cases),
    declarations: [...byBlock.values()].map(({ variable }) => `var ${variable};`).join(''),
    edits: [...byBlock].map(([block, inner]) => ({
      ...atBlockStart(block, `${inner.variable}=${emit.accessor(inner.cases)}`),
      addsFunction: true,
    })),
  };
}
