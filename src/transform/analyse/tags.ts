import type { Declarations } from './declarations';
import type { Tag } from './marks';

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
