// Gives a default export that is no declaration a variable, so that it can be written.
import type { Analysis } from '../analyse';
import { variableOfDefault } from '../analyse/compiled/exports';
import { assignedExport } from '../analyse/exports';
import { sameShape } from '../lines';
import type { Trees } from '../parse';
import { isFunction, isNamed, withoutTypeWrappers, type Node, type NodeOf } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding, Edit, TransformInput } from '../types';
import { atBlockStart } from './accessors';
import { constToLet } from './constants';
import { insert } from './edits';
import type { Emitter } from './emitter';

export interface DefaultVariable {
  /** What a write assigns to. The first is read. With none, the export follows a binding. */
  targets: string[];
  /** Those that keep every offset, and those that do not. */
  edits: Edit[];
  moving: Edit[];
  /** For the tail. */
  declarations: string;
}

type Statement = NodeOf<'ExportDefaultDeclaration'>;

const KEYWORDS = /export\s+default/y;
const BEFORE_NAME = /(?:async\s+)?function\s*\*?/y;

function matchAt(pattern: RegExp, text: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0];
}

const statementIn = ({ program }: Parsed): Statement | undefined =>
  program.body.find((node) => node.type === 'ExportDefaultDeclaration');

const declaredName = ({ declaration }: Statement): string | undefined =>
  (declaration as { id?: NodeOf<'Identifier'> }).id?.name;

const existing = (target: string): DefaultVariable => ({
  targets: [target],
  edits: [],
  moving: [],
  declarations: '',
});

/** The binding that `export default name` names. */
function bindingNamedBy({ declaration }: Statement, topLevel: Binding[]): Binding | undefined {
  const value = withoutTypeWrappers(declaration);
  return topLevel.find(({ name }) => value.type === 'Identifier' && name === value.name);
}

/** Whether a statement brings this name in, as `interface Cart` and `import type { Cart }` do. */
function introduces(statement: Node, name: string): boolean {
  const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
  if (node.type === 'ImportDeclaration') {
    return node.specifiers.some(({ local }) => local.name === name);
  }
  const declarations = node.type === 'VariableDeclaration' ? node.declarations : [node];
  return declarations.some((each) => 'id' in each && each.id && isNamed(each.id as Node, name));
}

/** In a source with types, a name that the file has, and that is no binding, is a type. */
function mayBeType(statement: Statement, output: Parsed, topLevel: Binding[]): boolean {
  const value = withoutTypeWrappers(statement.declaration);
  if (value.type !== 'Identifier') return value.type.startsWith('TS');

  if (!output.extended || bindingNamedBy(statement, topLevel)) return false;
  return output.program.body.some((each) => introduces(each, value.name));
}

/** What compilers make of it: esbuild and swc a variable, tsc and Babel a property. */
function compiledDefault(
  output: Parsed,
  { declared, topLevel }: Analysis,
): DefaultVariable | undefined {
  const variable = declared.get(variableOfDefault(output) ?? '');
  const isUsers = topLevel.some(({ read }) => read === variable?.name);
  if (variable && variable.kind !== 'import' && !isUsers) {
    const edits = variable.constAt === undefined ? [] : [constToLet(variable.constAt)];
    return { ...existing(variable.name), edits };
  }

  const isAssigned = output.exportAssignments.some((each) => assignedExport(each) === 'default');
  return isAssigned && output.format === 'commonjs' ? existing('exports.default') : undefined;
}

/**
 * Importers follow `export default class A`. If it has decorators, a compiler may end it with
 * `export default A`, which copies, and so may a host. That becomes an export of the variable again.
 */
function keptLive(
  statement: Statement,
  { origin, output }: Trees,
  { topLevel }: Analysis,
  { copiesDefault }: TransformInput,
): DefaultVariable | undefined {
  const written = statementIn(origin);
  const binding = written && topLevel.find(({ name }) => name === declaredName(written));
  if (!binding) return undefined;

  const { start, declaration } = statement;
  const isDeclaration = declaredName(statement) === binding.read;
  const keywords = isDeclaration && copiesDefault && matchAt(KEYWORDS, output.text, start);
  if (!keywords && !isNamed(declaration, binding.read)) return undefined;

  const end = keywords ? start + keywords.length : statement.end;
  const edits = [{ start, end, text: sameShape(output.text.slice(start, end), ';') }];
  return { targets: [], edits, moving: [], declarations: `export{${binding.read} as default};` };
}

/** An anonymous function or class takes the name 'default', which a property gives it too. */
function keepingName(declaration: Node, after: string): Edit[] {
  const value = withoutTypeWrappers(declaration);
  if (!isFunction(value) && !value.type.startsWith('Class')) return [];
  return [insert(declaration.start, '{default:'), insert(declaration.end, `}.default${after}`)];
}

function rewritten(
  statement: Statement,
  output: Parsed,
  emit: Emitter,
  { mayBeCountedLater }: { mayBeCountedLater: boolean },
): DefaultVariable | undefined {
  const { start, end, declaration } = statement;
  const keywords = matchAt(KEYWORDS, output.text, start);
  if (!keywords || declaredName(statement)) return undefined;

  const variable = `${emit.prefix}x`;
  const result = { targets: [variable], declarations: `export{${variable} as default};` };
  const inPlaceOfKeywords = (text: string): Edit[] => [
    { start, end: start + keywords.length, text: sameShape(keywords, text) },
  ];

  // A function declaration stays one, since it is hoisted.
  const isDeclaration = declaration.type === 'FunctionDeclaration';
  const head = isDeclaration && matchAt(BEFORE_NAME, output.text, declaration.start);
  if (head) {
    const naming = atBlockStart(output.program, `${emit.registry}.nameDefault(${variable})`);
    const name = insert(declaration.start + head.length, ` ${variable}`);
    return { ...result, edits: inPlaceOfKeywords(''), moving: [naming, name] };
  }

  if (!mayBeCountedLater) {
    const semicolon = declaration.type === 'ClassDeclaration' ? ';' : '';
    const moving = keepingName(declaration, semicolon);
    return { ...result, edits: inPlaceOfKeywords(`let ${variable}=`), moving };
  }

  // Coverage tools count `let x = value` as a statement, and `export default value` as none. Nor do
  // they count a class declaration, so the assignment is put where a class names its parent.
  const opening = insert(start, `let ${variable};class ${emit.prefix}c extends(`);
  const closing = insert(output.text[end - 1] === ';' ? end - 1 : end, '),null){}');
  const moving = [opening, ...keepingName(declaration, ''), closing];
  return { ...result, edits: inPlaceOfKeywords(`${variable}=(`), moving };
}

/** The manual lets a test write `default` where it names a declaration, and in intrusive mode. */
function isWritableForTests({ origin, output }: Trees, { topLevel, intrusive }: Analysis): boolean {
  const written = statementIn(origin);
  if (!written || declaredName(written) || mayBeType(written, output, topLevel)) return false;
  const named = bindingNamedBy(written, topLevel);
  return intrusive || (named !== undefined && named.kind !== 'import');
}

const canBeTried = ({ declaration, kind, readOnly, closedBy }: Binding): boolean =>
  declaration?.exportedAs !== undefined && kind !== 'import' && !readOnly && !closedBy;

/** A module that is known by a trial write needs one export that can be written. */
function isNeededForTrial(statement: Statement, output: Parsed, analysis: Analysis): boolean {
  const { topLevel, isKnownByTrial } = analysis;
  if (!isKnownByTrial || topLevel.some(canBeTried)) return false;
  // TypeScript's decorators and `abstract` need the class to stay a declaration.
  const isTypedClass = output.extended && statement.declaration.type === 'ClassDeclaration';
  return !isTypedClass && !mayBeType(statement, output, topLevel);
}

export function defaultVariable(
  input: TransformInput,
  trees: Trees,
  analysis: Analysis,
): DefaultVariable | undefined {
  const { origin, output } = trees;
  const statement = statementIn(output);
  const isForTests = isWritableForTests(trees, analysis);
  if (!statement) return isForTests ? compiledDefault(output, analysis) : undefined;
  const live = keptLive(statement, trees, analysis, input);
  if (live) return live;
  if (!isForTests && !isNeededForTrial(statement, output, analysis)) return undefined;

  // A component's compiler declares its default export, of which the source says nothing.
  const name = declaredName(statement);
  if (name && !statementIn(origin)) return existing(name);

  // Under Node's hooks, the transform runs after any tool that counts statements.
  const mayBeCountedLater = input.runtime !== undefined;
  return rewritten(statement, output, analysis.emit, { mayBeCountedLater });
}
