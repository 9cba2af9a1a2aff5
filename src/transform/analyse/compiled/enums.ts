// An enum compiles to a function that is called at once, and fills in the object that it is given.
import { isFunction, isNamed, nameOf, type Node } from '../../parse/ast';
import type { Parsed } from '../../parse/parser';
import { lastInSequence } from '../requires';
import { chainOf, topLevelDeclarators, topLevelExpressions } from './exports';

/** A namespace has the same form, but sets `N.a` where an enum sets `E["a"]`. */
function fillsEnum(call: Node): boolean {
  if (call.type !== 'CallExpression' || !isFunction(call.callee)) return false;
  const { params, body } = call.callee;
  if (params.length !== 1 || body.type !== 'BlockStatement') return false;

  return body.body.some((statement) => {
    const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    const target = node?.type === 'AssignmentExpression' ? node.left : undefined;
    const isComputed = target?.type === 'MemberExpression' && target.computed;
    return isComputed && isNamed(target.object, nameOf(params[0]));
  });
}

/** `E` of tsc's `(function (E) {…})(E || (E = {}))`. */
function variableGivenTo(call: Node): string[] {
  const given = call.type === 'CallExpression' ? call.arguments[0] : undefined;
  const isChoice = given?.type === 'LogicalExpression' || given?.type === 'AssignmentExpression';
  const variable = isChoice ? lastInSequence(given.left) : undefined;
  return variable?.type === 'Identifier' ? [variable.name] : [];
}

export function compiledEnums(parsed: Parsed): string[] {
  const initialised = topLevelDeclarators(parsed)
    .filter(({ init }) => init && chainOf(init).some(fillsEnum))
    .map(({ id }) => nameOf(id));
  const filledLater = topLevelExpressions(parsed).filter(fillsEnum).flatMap(variableGivenTo);
  return [...initialised, ...filledLater];
}
