// Where a source could not be read, a write is taken only if the compiled text shows all that it must do.
import { UNREAD_SOURCE } from '../../protocol';
import type { Trees } from '../parse';
import { COMPONENT_FILE } from '../dialect';
import type { Binding, TransformInput } from '../types';
import { refuse } from './problems';
import { isFunction, isNamed, nameOf, type Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import { lastInSequence } from './requires';
import { chainOf, topLevelDeclarators, topLevelExpressions } from './compiled/exports';

/**
 * An enum compiles to a function that is called at once, and fills in the object that it is given.
 * A namespace has the same form, but sets `N.a` where an enum sets `E["a"]`.
 */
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

function compiledEnums(parsed: Parsed): string[] {
  const initialised = topLevelDeclarators(parsed)
    .filter(({ init }) => init && chainOf(init).some(fillsEnum))
    .map(({ id }) => nameOf(id));
  const filledLater = topLevelExpressions(parsed).filter(fillsEnum).flatMap(variableGivenTo);
  return [...initialised, ...filledLater];
}

/** It gives the entry from which the runtime learns the cause, for a name that is missing altogether. */
export function guardUnreadSource(
  { source }: TransformInput,
  { output, whyUnread }: Trees,
  bindings: Binding[],
  inDoubt: Set<string>,
): Binding[] {
  if (whyUnread === undefined) return [];
  const cause = `Its names come from the compiled text, because ${whyUnread}`;
  const isComponent = COMPONENT_FILE.test(source?.file ?? '');
  const enums = compiledEnums(output);

  for (const binding of bindings) {
    const { name, kind, carrier, isRune } = binding;
    if (kind === 'import') {
      // `replaceImports` goes by the specifier and the exported name, which are both known.
      if (carrier) {
        binding.refusal = `the source may call another import so. Use replaceImports(). ${cause}`;
      }
    } else if (isComponent || isRune) {
      refuse(binding, `the compiler may have inlined it, or made it state. ${cause}`);
    } else if (inDoubt.has(name)) {
      refuse(binding, `it is not known whether an export follows a variable here. ${cause}`);
    } else if (enums.includes(name)) {
      binding.readOnly = 'enum';
    }
  }
  return [{ name: UNREAD_SOURCE, kind: 'require', refusal: cause, read: '', targets: [] }];
}
