// Which exports of an ES module are one value, as far as its text shows.
import { withoutTypeWrappers, type Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Declarations } from './declarations';
import type { NamedExport } from './exports';

/** `b` for each `const a = b` at the top level, and for a compiler's `var a = b` that stays so. */
function copiedNames({ program, assigned }: Parsed): Map<string, string> {
  const copies = new Map<string, string>();
  for (const statement of program.body as Node[]) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type !== 'VariableDeclaration') continue;
    for (const { id, init } of node.declarations) {
      const value = init && withoutTypeWrappers(init);
      if (id.type === 'Identifier' && value?.type === 'Identifier' && !assigned.has(id.name)) {
        copies.set(id.name, copies.get(value.name) ?? value.name);
      }
    }
  }
  return copies;
}

export function aliasesOf(
  parsed: Parsed,
  exported: NamedExport[],
  declared: Declarations,
): string[][] {
  const body: Node[] = parsed.program.body;
  const copies = copiedNames(parsed);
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
