// A compiler turns `import { readFile } from 'fs'` into `const fs_1 = require('fs')` and reads
// `fs_1.readFile` at each use. Such a variable is called a carrier here.
import type { Declarations } from '../declarations';
import { namesReadFrom } from '../uses';
import type { Declaration } from '../../types';
import type { Parsed } from '../../parse/parser';

export interface Carrier {
  declaration: Declaration;
  /** The exports that the code reads from it. */
  members: Set<string>;
}

const holdsModule = ({ from, imported, kind }: Declaration): boolean =>
  from !== undefined && imported === undefined && kind !== 'import';

/** `declarations` are those of `parsed`. A compiler keeps these names unique, so no scope hides one. */
export function findCarriers(parsed: Parsed, declarations: Declarations): Carrier[] {
  const holders = [...declarations.values()].filter(holdsModule);
  const reads = namesReadFrom(holders, parsed);
  return holders.map((declaration) => ({ declaration, members: reads.get(declaration.name)! }));
}
