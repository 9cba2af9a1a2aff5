// The text that goes after the last line, and hands the module's accessors to the registry.
import { insert } from './edits';
import { directivesOf, type Node, type NodeOf } from '../parse/ast';
import type { Declarations } from '../analyse/declarations';
import { factsLiteral, NOT_COUNTED, type Emitter } from './emitter';
import type { Parsed } from '../parse/parser';
import { literal } from '../text';
import type { Binding, Edit, TransformInput } from '../types';

export interface Tail {
  /** Hoisted declarations: they work before the tail has run. */
  declarations: string;
  /** The call that registers the module. */
  registration: string;
  edits: Edit[];
}

function slotCase(binding: Binding, slot: number, { write, value }: Emitter): string {
  const { read, targets, readOnly, kind } = binding;
  // An import that a compiler made a variable can be assigned: the runtime decides when it may.
  const writable =
    targets.length > 0 && (!readOnly || (kind === 'import' && readOnly === 'import'));
  return `case ${slot}:return ${writable ? `${write}?${targets.join('=')}=${value}:` : ''}${read};`;
}

/** Inserts a statement where a block begins, after any directive. */
export function atBlockStart(block: Node, statement: string): Edit {
  const { body } = block as NodeOf<'BlockStatement'>;
  const brace = block.type === 'BlockStatement' ? block.start + 1 : undefined;
  const start = directivesOf(body).at(-1)?.end ?? brace ?? body[0].start;
  return { start, end: start, text: `;${NOT_COUNTED}${statement};` };
}

/** One accessor for the top level. It passes the slots of inner blocks to theirs. */
function accessorsOf(
  bindings: Binding[],
  emit: Emitter,
): Omit<Tail, 'registration'> & { top: string } {
  const cases: string[] = [];
  const inner = new Map<Node, { variable: string; cases: string[] }>();
  bindings.forEach((binding, slot) => {
    if (binding.closedBy || !binding.read) return;
    const { block } = binding;
    if (!block) return void cases.push(slotCase(binding, slot, emit));
    if (!inner.has(block)) {
      inner.set(block, { variable: `${emit.prefix}n${inner.size}`, cases: [] });
    }
    const scope = inner.get(block)!;
    scope.cases.push(slotCase(binding, slot, emit));
    const call = `(${scope.variable}||${emit.registry}.notRun)(${emit.slot},${emit.write},${emit.value})`;
    cases.push(`case ${slot}:return${call};`);
  });
  return {
    top: emit.accessor(cases),
    declarations: [...inner.values()].map(({ variable }) => `var ${variable};`).join(''),
    edits: [...inner].map(([block, scope]) =>
      atBlockStart(block, `${scope.variable}=${emit.accessor(scope.cases)}`),
    ),
  };
}

function moduleTail(input: TransformInput, bindings: Binding[], emit: Emitter): Tail {
  const { top, declarations, edits } = accessorsOf(bindings, emit);
  const self = `${emit.prefix}s`;
  const id = input.id === undefined ? 'import.meta.url' : literal(input.id);
  // Without it the tail keeps its length, which coverage needs of two instances of a file.
  const selfImport = `import*as ${self} from${literal(input.self ?? '')};`;
  const published = bindings
    .filter(({ publishAs }) => publishAs !== undefined)
    .map(
      ({ declaration, read, boxed, publishAs }) =>
        `${boxed ? declaration!.name : read} as ${publishAs}`,
    );
  return {
    declarations:
      declarations +
      (input.runtime ? `import${literal(input.runtime.module)};` : '') +
      (input.self === undefined
        ? ' '.repeat(selfImport.length + self.length - 'void 0'.length)
        : selfImport) +
      (published.length > 0 ? `export{${published.join()}};` : ''),
    registration: `${emit.registry}.esm(${id},${input.self === undefined ? (input.namespace ?? 'void 0') : self},${factsLiteral(bindings)},${top})`,
    edits,
  };
}

/** `return x` becomes `return register(x)`, since the tail would not be reached. */
function throughReturn(
  { start, end, argument }: NodeOf<'ReturnStatement'>,
  text: string,
  register: string,
): Edit[] {
  const afterKeyword = start + 'return'.length;
  const [last, semicolon] = text[end - 1] === ';' ? [end - 1, ''] : [end, ';'];
  if (!argument) return [insert(afterKeyword, ` ${register}()${semicolon}`)];
  return [insert(afterKeyword, ` ${register}((`), insert(last, `))${semicolon}`)];
}

function commonJsTail(
  input: TransformInput,
  output: Parsed,
  declared: Declarations,
  bindings: Binding[],
  emit: Emitter,
): Tail {
  const { top, declarations, edits } = accessorsOf(bindings, emit);
  const module = declared.has('module') || output.assigned.has('module') ? 'void 0' : 'module';
  const publishes = bindings.some(({ publishAs }) => publishAs !== undefined);
  const id = literal(input.id ?? input.file);
  const support =
    publishes && input.runtime ? `require(${literal(input.runtime.publishing)}),` : '';
  const registration = `${support}${emit.registry}.cjs(${id},${module},${factsLiteral(bindings)},${top},${publishes})`;
  if (output.topLevelReturns.length === 0) return { declarations, registration, edits };

  const register = `${emit.prefix}r`;
  return {
    declarations: `${declarations}${NOT_COUNTED}function ${register}(${emit.value}){${registration};return ${emit.value}}`,
    registration: `${register}()`,
    edits: edits.concat(
      output.topLevelReturns.flatMap((node) => throughReturn(node, output.text, register)),
    ),
  };
}

export function createTail(
  input: TransformInput,
  output: Parsed,
  declared: Declarations,
  bindings: Binding[],
  emit: Emitter,
): Tail {
  return output.format === 'module'
    ? moduleTail(input, bindings, emit)
    : commonJsTail(input, output, declared, bindings, emit);
}
