// The text that goes after the last line, and hands the module's accessor to the registry.
import type { Declarations } from '../analyse/declarations';
import { literal } from '../literals';
import type { NodeOf } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding, Edit, TextsApart, TransformInput } from '../types';
import { accessorsOf } from './accessors';
import { insert } from './edits';
import { factsLiteral, factsOf, NOT_COUNTED, type Emitter } from './emitter';

interface Tail {
  /** Hoisted declarations: they work before the tail has run. */
  declarations: string;
  /** The call that registers the module. */
  registration: string;
  edits: Edit[];
  apart?: TextsApart;
}

/** What a tail gives the registry of the bindings. */
interface Reach extends Omit<Tail, 'registration'> {
  /** The list of facts and the accessor, as two arguments. */
  given: string;
}

interface Reference {
  expression: string;
  statement: string;
}

const NOTHING = 'void 0';

const isPublished = ({ publishAs }: Binding): boolean => publishAs !== undefined;

function reachOf(
  input: TransformInput,
  declared: Declarations,
  bindings: Binding[],
  emit: Emitter,
): Reach {
  const { top, declarations, edits } = accessorsOf(bindings, emit);
  if (!input.setsTextsApart || declared.has('eval')) {
    return { given: `${factsLiteral(bindings)},${top}`, declarations, edits };
  }

  const [variable, placeholder] = [`${emit.prefix}t`, `${emit.prefix}T`];
  const evaluator = `${emit.value}=>eval(${emit.value})`;
  const fetched = `${variable}=${emit.registry}.hooks.takeTexts(${placeholder},${evaluator})`;
  return {
    given: `(${fetched}).facts,${variable}.access`,
    declarations: `${declarations}var ${variable};`,
    edits,
    apart: { facts: JSON.stringify(factsOf(bindings)), accessor: top, placeholder },
  };
}

/** An expression for the module's namespace, and the statement that this needs. */
function namespaceOf(
  { self, isBundled, namespace = NOTHING }: TransformInput,
  { prefix }: Emitter,
): Reference {
  const variable = `${prefix}s`;
  const selfImport = `import*as ${variable} from${literal(self ?? '')};`;
  // A bundler may make that variable only after the module, or not at all. Then a trial write serves.
  const expression = isBundled ? `(()=>{try{return ${variable}}catch{}})()` : variable;
  if (self !== undefined) return { expression, statement: selfImport };

  // Spaces keep the tail as long as it is with the import, which coverage needs of two instances.
  const length = selfImport.length + variable.length - NOTHING.length;
  return { expression: namespace, statement: ' '.repeat(length) };
}

function exportOfPublished(bindings: Binding[]): string {
  const specifiers = bindings.filter(isPublished).map(({ declaration, read, boxed, publishAs }) => {
    // A boxed import is read by an expression, and only a name can be exported.
    const local = boxed && declaration ? declaration.name : read;
    return `${local} as ${publishAs}`;
  });
  return specifiers.length > 0 ? `export{${specifiers.join()}};` : '';
}

/** An expression for the registry, and the import that this needs. */
function registryOf({ runtime, isBundled }: TransformInput, emit: Emitter): Reference {
  if (!runtime) return { expression: emit.registry, statement: '' };
  const file = literal(runtime.module);
  if (!isBundled) return { expression: emit.registry, statement: `import${file};` };

  const variable = `${emit.prefix}k`;
  return { expression: variable, statement: `import{registry as ${variable}}from${file};` };
}

/** The `Circumstances` of protocol.ts, if there are any. */
function circumstancesOf({ isBundled, sharesId }: TransformInput): string[] {
  if (isBundled) return ['{isBundled:true}'];
  return sharesId ? ['{url:import.meta.url,meta:import.meta}'] : [];
}

function moduleTail(
  input: TransformInput,
  declared: Declarations,
  bindings: Binding[],
  emit: Emitter,
): Tail {
  const { given: reach, declarations, edits, apart } = reachOf(input, declared, bindings, emit);
  const id = input.id === undefined ? 'import.meta.url' : literal(input.id);
  const namespace = namespaceOf(input, emit);
  const registry = registryOf(input, emit);
  const imports = registry.statement + namespace.statement;
  const given = [id, namespace.expression, reach, ...circumstancesOf(input)];

  return {
    declarations: declarations + imports + exportOfPublished(bindings),
    registration: `${registry.expression}.esm(${given.join()})`,
    edits,
    apart,
  };
}

/** `return x` becomes `return register(x)`, since the tail would not be reached. */
function throughReturn(node: NodeOf<'ReturnStatement'>, text: string, register: string): Edit[] {
  const afterKeyword = node.start + 'return'.length;
  const hasSemicolon = text[node.end - 1] === ';';
  const semicolon = hasSemicolon ? '' : ';';
  if (!node.argument) return [insert(afterKeyword, ` ${register}()${semicolon}`)];

  const afterArgument = hasSemicolon ? node.end - 1 : node.end;
  return [insert(afterKeyword, ` ${register}((`), insert(afterArgument, `))${semicolon}`)];
}

/** Puts the registration in a function, which each top-level `return` calls too. */
function withReturns(tail: Tail, output: Parsed, { prefix, value }: Emitter): Tail {
  const register = `${prefix}r`;
  const definition = `function ${register}(${value}){${tail.registration};return ${value}}`;
  const returns = output.topLevelReturns.flatMap((node) =>
    throughReturn(node, output.text, register),
  );
  return {
    declarations: tail.declarations + NOT_COUNTED + definition,
    registration: `${register}()`,
    edits: [...tail.edits, ...returns],
    apart: tail.apart,
  };
}

function commonJsTail(
  input: TransformInput,
  output: Parsed,
  declared: Declarations,
  bindings: Binding[],
  emit: Emitter,
): Tail {
  const { given, declarations, edits, apart } = reachOf(input, declared, bindings, emit);
  const id = literal(input.id ?? input.file);
  const hasOwnModule = declared.has('module') || output.assigned.has('module');
  const module = hasOwnModule ? NOTHING : 'module';

  const publishes = bindings.some(isPublished);
  const loadPublisher =
    publishes && input.runtime ? `require(${literal(input.runtime.publishing)}),` : '';
  const call = `${emit.registry}.cjs(${id},${module},${given},${publishes})`;

  const tail = { declarations, registration: loadPublisher + call, edits, apart };
  return output.topLevelReturns.length > 0 ? withReturns(tail, output, emit) : tail;
}

export function createTail(
  input: TransformInput,
  output: Parsed,
  declared: Declarations,
  bindings: Binding[],
  emit: Emitter,
): Tail {
  return output.format === 'module'
    ? moduleTail(input, declared, bindings, emit)
    : commonJsTail(input, output, declared, bindings, emit);
}
