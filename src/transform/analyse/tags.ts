import type { Declarations } from './declarations';
import type { Tag } from './marks';
import type { Node } from '../parse/ast';

export interface AttachedTags {
  byName: Map<string, Tag>;
  /** Tags that stand before no top-level declaration, by their site. */
  inner: Map<number, Tag>;
  trailing: Tag[];
}

export function attachTags(tags: Tag[], declarations: Declarations): AttachedTags {
  const attached: AttachedTags = { byName: new Map(), inner: new Map(), trailing: [] };
  if (tags.length === 0) return attached;
  const bySite = new Map<number, Tag>();
  for (const tag of tags) {
    if (tag.site === undefined) attached.trailing.push(tag);
    else if (bySite.get(tag.site)?.opens !== false) bySite.set(tag.site, tag);
  }
  attached.inner = new Map(bySite);
  for (const { name, tagSites } of declarations.values()) {
    for (const site of tagSites) {
      const tag = bySite.get(site);
      if (tag && attached.byName.get(name)?.opens !== false) attached.byName.set(name, tag);
      attached.inner.delete(site);
    }
  }
  return attached;
}

const STRYKER_HELPER = /^stry(?:NS|Cov|MutAct)_[\da-f]+$/;

/** The function that a statement declares, or that it does nothing but call. */
function functionOf(statement: Node): Node | null | undefined {
  if (statement.type === 'FunctionDeclaration') return statement.id;
  if (statement.type !== 'ExpressionStatement') return undefined;
  return statement.expression.type === 'CallExpression' ? statement.expression.callee : undefined;
}

function isHelper(statement: Node): boolean {
  const id = functionOf(statement);
  return id?.type === 'Identifier' && STRYKER_HELPER.test(id.name);
}

/**
 * Stryker rewrites a source on disk, and puts its helpers below the comments of the first statement.
 * This gives such a tag back to `twice`:
 *
 *   // @expropriate
 *   function stryNS_9fa48() {…}
 *   const twice = …
 */
export function pastStrykerHelpers(tag: Tag, statements: readonly Node[]): Tag {
  const first = statements.find(isHelper);
  if (!first || tag.site !== first.start) return tag;

  const written = statements.find((each) => each.start > first.start && !isHelper(each));
  return { ...tag, site: written?.start };
}
