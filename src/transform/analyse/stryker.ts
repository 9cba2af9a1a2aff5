// Stryker rewrites a source on disk, and puts its helpers below the comments of the first statement:
//
//   // @expropriate
//   function stryNS_9fa48() {…}
//   function stryCov_9fa48() {…}
//   const twice = …
import type { Node } from '../parse/ast';
import type { Tag } from './marks';

const HELPER_NAME = /^stry(?:NS|Cov|MutAct)_[\da-f]+$/;

/** The function that a statement declares, or that it does nothing but call. */
function functionOf(statement: Node): Node | null | undefined {
  if (statement.type === 'FunctionDeclaration') return statement.id;
  if (statement.type !== 'ExpressionStatement') return undefined;
  return statement.expression.type === 'CallExpression' ? statement.expression.callee : undefined;
}

function isHelper(statement: Node): boolean {
  const id = functionOf(statement);
  return id?.type === 'Identifier' && HELPER_NAME.test(id.name);
}

/** Gives a tag that stands above those helpers back to the statement after them. */
export function pastStrykerHelpers(tag: Tag, statements: readonly Node[]): Tag {
  const first = statements.find(isHelper);
  if (!first || tag.site !== first.start) return tag;

  const written = statements.find((each) => each.start > first.start && !isHelper(each));
  return { ...tag, site: written?.start };
}
