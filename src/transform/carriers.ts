// A compiler turns `import { readFile } from 'fs'` into `const fs_1 = require('fs')` and reads
// `fs_1.readFile` at each use. Such a variable is called a carrier here.
import type { Declarations } from './declarations';
import type { Declaration } from './types';

export interface Carrier {
  declaration: Declaration;
  /** The exports that the code reads from it. */
  members: Set<string>;
}

// The text is searched, not the tree: the names are a compiler's own, so they cannot mean anything
// else, and a walk would cost as much as the parse.
const MEMBER_READ =
  /(?<![\w$])([\w$]+)(?:\.([\w$\xaa-\u2027\u3001-\uffff]+)|\[["']([^"']*)["']\])/g;

export function findCarriers(
  code: string,
  declarations: Declarations,
  isCandidate: (declaration: Declaration) => boolean,
): Carrier[] {
  const carriers = new Map<string, Carrier>();
  for (const declaration of declarations.values()) {
    const holdsModule = declaration.from !== undefined && declaration.imported === undefined;
    if (holdsModule && declaration.kind !== 'import' && isCandidate(declaration)) {
      carriers.set(declaration.name, { declaration, members: new Set() });
    }
  }
  if (carriers.size === 0) return [];
  for (const [, object, dotted, quoted] of code.matchAll(MEMBER_READ)) {
    carriers.get(object)?.members.add(dotted ?? quoted);
  }
  return [...carriers.values()];
}
