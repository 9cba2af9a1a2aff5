// Only a framework's own checker can read a component, and none offers a way to add to its exports.
import { dirname } from 'node:path';
import { readTextOrEmpty } from '../../config/files';
import type { Project } from '../../pipeline/project';
import { COMPONENT_FILE } from '../../transform/dialect';
import { mayHaveMarks } from '../../transform/may-have-marks';
import { shortPath } from '../output';
import type { Package } from './scope';
import { packageOf } from './tsconfigs';

/** It names each component that has a mark, since an import of its tag will not compile. */
export function noteOfComponents(project: Project, { root, listing }: Package): string | undefined {
  const isOwn = (file: string): boolean => packageOf(dirname(file)) === packageOf(root);
  const components = listing.sources.filter(
    (file) => COMPONENT_FILE.test(file) && isOwn(file) && !project.whyExcluded(file),
  );
  if (components.length === 0) return undefined;

  const marked = components.filter((file) => mayHaveMarks(readTextOrEmpty(file)));
  const named = marked.length > 0 ? marked : components.slice(0, 1);
  const others = components.length - named.length;
  const list = named.map(shortPath).join(', ') + (others > 0 ? ` and ${others} more` : '');
  return `Components are skipped: ${list}. Reach their private names through the handle, where they are untyped.`;
}
