// A compiler turns `import { readFile } from 'fs'` into `const fs_1 = require('fs')` and reads
// `fs_1.readFile` at each use. Such a variable is called a carrier here.
import type { Declarations } from '../declarations';
import type { Declaration } from '../../types';
import { memberName, nameOf } from '../../parse/ast';
import type { Parsed } from '../../parse/parser';

export interface Carrier {
  declaration: Declaration;
  /** The exports that the code reads from it. */
  members: Set<string>;
}

const holdsModule = ({ from, imported, kind }: Declaration): boolean =>
  from !== undefined && imported === undefined && kind !== 'import';

/** `declarations` are those of `parsed`. A compiler keeps these names unique, so no scope hides one. */
export function findCarriers({ memberReads }: Parsed, declarations: Declarations): Carrier[] {
  const carriers = new Map<string, Carrier>();
  declarations.forEach((declaration, name) => {
    if (holdsModule(declaration)) carriers.set(name, { declaration, members: new Set() });
  });
  for (const node of carriers.size > 0 ? memberReads : []) {
    const name = memberName(node);
    if (name !== undefined) carriers.get(nameOf(node.object))?.members.add(name);
  }
  return [...carriers.values()];
}
