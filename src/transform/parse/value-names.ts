import { firstNameOf, isOnlyAType, nameOf, type Node, type NodeOf } from './ast';
import { isDeclaredIn, walkScopes } from './scopes';

/** Adds `a` for each `import b = a.c` whose `b` is a value. */
function followAliases({ body }: NodeOf<'Program'>, names: Set<string>): void {
  const targets = new Map<string, string>();
  for (const statement of body as Node[]) {
    const isExport = statement.type === 'ExportNamedDeclaration';
    const node = isExport ? statement.declaration : statement;
    if (node?.type !== 'TSImportEqualsDeclaration' || isOnlyAType(node)) continue;
    if (isExport) names.add(node.id.name);
    const target = firstNameOf(node.moduleReference);
    if (target.type === 'Identifier') targets.set(node.id.name, nameOf(target));
  }

  // The loop also visits the names that it adds, and so follows an alias of an alias.
  for (const name of names) {
    const target = targets.get(name);
    if (target !== undefined) names.add(target);
  }
}

/**
 * The top-level names that the program uses as values. A compiler drops an import that is not among
 * them. `export { name }` does not count, since it may pass on a type.
 */
export function valueNames(program: NodeOf<'Program'>): Set<string> {
  const names = new Set<string>();
  walkScopes(program, {
    variable({ name }, scope) {
      if (!names.has(name) && !isDeclaredIn(scope, name)) names.add(name);
    },
  });
  followAliases(program, names);
  return names;
}
