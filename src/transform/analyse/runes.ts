// Svelte compiles `let n = $state(0)` to a signal. The handle reads and writes the value inside it.
import { isNamed, memberName, type Node } from '../parse/ast';
import type { Binding, Declaration } from '../types';
import { initialValueOf, type Declarations } from './declarations';
import { refuse } from './problems';

/** `state` of `$.state(0)`, also inside the `$.tag(…)` of a development build. */
function makerOf(node: Node | null | undefined, svelte: string): string | undefined {
  if (node?.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const name = isNamed(node.callee.object, svelte) ? memberName(node.callee) : undefined;
  return name === 'tag' ? makerOf(node.arguments[0], svelte) : name;
}

/** The import through which compiled code calls Svelte. */
export const runtimeOfSvelte = (declared: Declarations): Declaration | undefined =>
  [...declared.values()].find(
    ({ from, imported }) => /^svelte\/internal\/(?:client|server)$/.test(from ?? '') && !imported,
  );

/** Svelte makes a proxy of what is assigned to `$state`, and not to `$state.raw` or a plain `let`. */
function isDeepState({ declaration }: Binding): boolean {
  const call = initialValueOf(declaration);
  return call?.type === 'CallExpression' && isNamed(call.callee, '$state');
}

/** `compiled` is the variable that holds the binding in the running code. */
export function unwrapRune(
  binding: Binding,
  compiled: Declaration | undefined,
  { name: svelte, from }: Declaration,
): void {
  const { read } = binding;
  const maker = makerOf(initialValueOf(compiled), svelte);
  if (maker === 'state' || maker === 'mutable_source') {
    const setter = `({set v(v){${svelte}.set(${read},v,${isDeepState(binding)})}}).v`;
    Object.assign(binding, { isRune: true, read: `${svelte}.get(${read})`, targets: [setter] });
  } else if (maker === 'derived' || maker === 'derived_safe_equal') {
    const value = from!.endsWith('/server') ? `${read}()` : `${svelte}.get(${read})`;
    Object.assign(binding, { isRune: true, read: value, readOnly: 'derived' });
  } else if (maker === 'prop') {
    Object.assign(binding, { isRune: true, read: `${read}()` });
    refuse(binding, 'it is a prop. Pass the value to the component.');
  }
}

export function unwrapRunes(bindings: Binding[], declared: Declarations): void {
  const runtime = runtimeOfSvelte(declared);
  if (!runtime) return;
  for (const binding of bindings) unwrapRune(binding, declared.get(binding.read), runtime);
}
