// Which exports of an ES module are one value, as far as its text shows.
import { withoutTypeWrappers, type Node } from '../parse/ast';
import type { Declarations } from './declarations';
import type { NamedExport } from './exports';

/** `b` for each `const a = b` at the top level. */
function copiedNames(body: Node[]): Map<string, string> {
  const copies = new Map<string, string>();
  for (const statement of body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type !== 'VariableDeclaration' || node.kind !== 'const') continue;
    for (const { id, init } of node.declarations) {
      const value = init && withoutTypeWrappers(init);
      if (id.type === 'Identifier' && value?.type === 'Identifier') {
        copies.set(id.name, copies.get(value.name) ?? value.name);
      }
    }
  }
  return copies;
}

export function aliasesOf(
  body: Node[],
  exported: NamedExport[],
  declared: Declarations,
): string[][] {
  const copies = copiedNames(body);
  const { declaration } = body.find((node) => node.type === 'ExportDefaultDeclaration') ?? {};
  const namedAsDefault = declaration?.type === 'Identifier' ? declaration.name : undefined;

  /** The variable, or the other module's export, that an export comes from. */
  function originOf({ name, local = namedAsDefault, from }: NamedExport): string {
    if (from !== undefined) return `${local} from ${from}`;
    if (local === undefined) return `export ${name}`;
    const variable = copies.get(local) ?? local;
    const held = declared.get(variable);
    return held?.kind === 'import' ? `${held.imported ?? '*'} from ${held.from}` : variable;
  }

  const groups = new Map<string, string[]>();
  for (const each of exported) {
    const origin = originOf(each);
    groups.set(origin, [...(groups.get(origin) ?? []), each.name]);
  }
  return [...groups.values()].filter((names) => names.length > 1);
}
