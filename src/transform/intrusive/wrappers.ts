import { telltaleHelpers } from '../analyse/compiled/helpers';
import { findDeclarations, type Declarations } from '../analyse/declarations';
import {
  hasUseStrict,
  isFunction,
  patternNames,
  withoutTypeWrappers,
  type Node,
  type NodeOf,
} from '../parse/ast';
import type { Parsed } from '../parse/parser';

type Wrapper = NodeOf<'FunctionExpression'>;

/** The functions that a statement calls at once or hands to a call: an IIFE, a UMD factory. */
function functionsRunBy(wrapped: Node | null | undefined, inCall: boolean): Wrapper[] {
  const node = wrapped && withoutTypeWrappers(wrapped);
  if (!node) return [];
  if (isFunction(node)) {
    return inCall && node.body.type === 'BlockStatement' ? [node as Wrapper] : [];
  }
  const within = (...parts: (Node | null | undefined)[]): Wrapper[] =>
    parts.flatMap((part) => functionsRunBy(part, inCall));
  switch (node.type) {
    case 'CallExpression':
    case 'NewExpression':
      return [node.callee, ...node.arguments].flatMap((part) => functionsRunBy(part, true));
    case 'ExpressionStatement':
      return within(node.expression);
    case 'VariableDeclaration':
      return within(...node.declarations.map(({ init }) => init));
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return within(node.declaration);
    case 'AssignmentExpression':
      return within(node.right);
    case 'SequenceExpression':
      return within(...node.expressions);
    case 'UnaryExpression':
    case 'AwaitExpression':
    case 'ReturnStatement':
      return within(node.argument);
    case 'MemberExpression':
      return within(node.object);
    default:
      return [];
  }
}

const size = ({ start, end }: Node): number => end - start;

/** A UMD header takes its factory as a parameter, and may be the longer of the two. */
function wrapperOfStatement(statement: Node): Wrapper | undefined {
  const functions = functionsRunBy(statement, false);
  const [header, ...factories] = functions;
  const isUmd = factories.length > 0 && header.params.length > 0 && declaresNothing(header);
  return (isUmd ? factories : functions).toSorted((a, b) => size(b) - size(a))[0];
}

const declaresNothing = ({ body }: Wrapper): boolean =>
  !body.body.some(({ type }) => type === 'FunctionDeclaration' || type === 'ClassDeclaration');

/** The wrapper in the one statement that makes up most of a body. */
function enclosingWrapper(statements: Node[]): Wrapper | undefined {
  const total = statements.reduce((sum, statement) => sum + size(statement), 0);
  const main = statements.find((statement) => size(statement) * 2 > total);
  return main && wrapperOfStatement(main);
}

/** Adds what the file's wrappers declare. An inner name hides an outer one, as it does in the code. */
export function withWrapperDeclarations(parsed: Parsed, topLevel: Declarations): Declarations {
  const all: Declarations = new Map(topLevel);
  let sloppy = parsed.format === 'commonjs' && !hasUseStrict(parsed.program.body);
  // A compiler's helpers can be longer than all that the user wrote.
  const helpers = telltaleHelpers(topLevel).map(({ position }) => position);
  const isWritten = ({ start, end }: Node): boolean =>
    !helpers.some((at) => start <= at && at < end);
  let wrapper = enclosingWrapper(parsed.program.body.filter(isWritten));
  for (; wrapper; wrapper = enclosingWrapper(wrapper.body.body)) {
    const block = wrapper.body;
    sloppy &&= !hasUseStrict(block.body);
    for (const { name, start } of wrapper.params.flatMap((parameter) => patternNames(parameter))) {
      all.set(name, { name, kind: 'var', position: start, tagSites: [], required: true, block });
    }
    for (const [name, declaration] of findDeclarations(block.body, sloppy)) {
      all.set(name, { ...declaration, block });
    }
  }
  return all;
}
