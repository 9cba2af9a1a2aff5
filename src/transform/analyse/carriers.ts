// A compiler turns `import { readFile } from 'fs'` into `const fs_1 = require('fs')` and reads
// `fs_1.readFile` at each use. Such a variable is called a carrier here.
import type { Declarations } from './declarations';
import type { Declaration } from '../types';

export interface Carrier {
  declaration: Declaration;
  /** The exports that the code reads from it. */
  members: Set<string>;
}

// The text is searched, not the tree: the names are a compiler's own, so they cannot mean anything
// else, and a walk would cost as much as the parse.
const MEMBER_READ =
  /(?<![\w$])([\w$]+)(?:\.([\w$\xaa-\u2027\u3001-\uffff]+)|\[["']([^"']*)["']\])/g;

const holdsModule = ({ from, imported, kind }: Declaration): boolean =>
  from !== undefined && imported === undefined && kind !== 'import';

/** Both the recovery of names and their linking ask, and the search is not cheap. */
const found = new WeakMap<Declarations, Carrier[]>();

function search(code: string, declarations: Declarations): Carrier[] {
  const carriers = new Map<string, Carrier>();
  declarations.forEach((declaration, name) => {
    if (holdsModule(declaration)) carriers.set(name, { declaration, members: new Set() });
  });
  if (carriers.size === 0) return [];
  MEMBER_READ.lastIndex = 0;
  for (let read; (read = MEMBER_READ.exec(code));) {
    carriers.get(read[1])?.members.add(read[2] ?? read[3]);
  }
  return [...carriers.values()];
}

/** `declarations` are those of `code`. */
export function findCarriers(code: string, declarations: Declarations): Carrier[] {
  if (!found.has(declarations)) found.set(declarations, search(code, declarations));
  return found.get(declarations)!;
}
