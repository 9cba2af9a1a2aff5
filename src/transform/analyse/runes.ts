// Svelte compiles `let n = $state(0)` to a signal. The handle reads and writes the value inside it.
import { isNamed, memberName, type Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';
import type { Declarations } from './declarations';

/** `state` of `$.state(0)`, also inside the `$.tag(…)` of a development build. */
function makerOf(node: Node | null | undefined, svelte: string): string | undefined {
  if (node?.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const name = isNamed(node.callee.object, svelte) ? memberName(node.callee) : undefined;
  return name === 'tag' ? makerOf(node.arguments[0], svelte) : name;
}

export function unwrapRunes(
  bindings: Binding[],
  { program }: Parsed,
  declared: Declarations,
): void {
  const runtime = [...declared.values()].find(
    ({ from, imported }) => from?.startsWith('svelte/internal/') && !imported,
  );
  if (!runtime) return;
  const { name: svelte, from } = runtime;
  const declarators = program.body
    .map((node) => (node.type === 'ExportNamedDeclaration' && node.declaration) || node)
    .flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []));
  for (const binding of bindings) {
    const { read } = binding;
    const maker = makerOf(declarators.find(({ id }) => isNamed(id, read))?.init, svelte);
    if (maker === 'state' || maker === 'mutable_source') {
      const setter = `({set v(v){${svelte}.set(${read},v,true)}}).v`;
      Object.assign(binding, { isRune: true, read: `${svelte}.get(${read})`, targets: [setter] });
    } else if (maker === 'derived') {
      const value = from!.endsWith('/server') ? `${read}()` : `${svelte}.get(${read})`;
      Object.assign(binding, { isRune: true, read: value, readOnly: 'derived' });
    }
  }
}
