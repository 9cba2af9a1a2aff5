// A compiler turns `import { readFile } from 'fs'` into `const fs_1 = require('fs')` and reads
// `fs_1.readFile` at each use. Such a variable is called a carrier here.
import { initialValueOf, type Declarations } from '../declarations';
import { namesReadFrom } from '../uses';
import type { Declaration } from '../../types';
import type { Parsed } from '../../parse/parser';
import { nameOf } from '../../parse/ast';
import { isHelperPackage } from './helpers';

export interface Carrier {
  declaration: Declaration;
  /** The exports that the code reads from it. */
  members: Set<string>;
}

const holdsModule = ({ from, imported, kind }: Declaration): boolean =>
  from !== undefined && imported === undefined && kind !== 'import';

/** `declarations` are those of `parsed`. A compiler keeps these names unique, so no scope hides one. */
export function findCarriers(parsed: Parsed, declarations: Declarations): Carrier[] {
  const variables = [...declarations.values()].filter(holdsModule);
  const reads = namesReadFrom(variables, parsed);
  return variables.map((declaration) => ({ declaration, members: reads.get(declaration.name)! }));
}

/** tsc writes `fs_1`, esbuild `import_fs`, and Babel and swc `_fs`. */
const CARRIER_NAME = /^(?:import_(.*?)\d*|_(.*?)\d*|(.*)_\d+)$/;

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');

/** The part of a carrier's name that its compiler took from the specifier. A user's variable has none. */
function stemOf({ name, from = '' }: Declaration): string | undefined {
  const stem = CARRIER_NAME.exec(name)?.slice(1).join('');
  return stem !== undefined && lettersOf(from).includes(lettersOf(stem)) ? stem : undefined;
}

function importsThrough({ declaration, members }: Carrier): [qualified: string, Declaration][] {
  const { name: carrier, from, position, tagSites } = declaration;
  return [...members].map((imported) => {
    // The name of a default import is lost, so it goes by that of its module.
    const name = imported === 'default' ? stemOf(declaration)!.replace(/_js$/, '') : imported;
    const found: Declaration = { name, kind: 'import', from, imported, position, tagSites };
    return [`${carrier}.${imported}`, { ...found, carrier }];
  });
}

function isNamespaceOfBabel(declaration: Declaration | undefined): declaration is Declaration {
  const value = initialValueOf(declaration);
  return value?.type === 'CallExpression' && /^_interopRequireWildcard/.test(nameOf(value.callee));
}

/** Babel writes `var ns = _fs` for `import * as ns`, where the module is imported in other ways too. */
function recoverNamespaces(declared: Declarations, names: Declarations): void {
  for (const [name, declaration] of names) {
    const value = declaration.kind === 'var' ? initialValueOf(declaration) : undefined;
    const first = value?.type === 'Identifier' ? declared.get(value.name) : undefined;
    if (isNamespaceOfBabel(first)) {
      names.set(name, { ...declaration, from: first.from, required: true });
    }
  }
}

/** Makes an import of each name that is read from a carrier, and puts those into `names` in its place. */
export function recoverImports(parsed: Parsed, declared: Declarations, names: Declarations): void {
  const carriers = findCarriers(parsed, declared).filter(
    ({ declaration }) => stemOf(declaration) !== undefined,
  );
  for (const { declaration } of carriers) names.delete(declaration.name);
  recoverNamespaces(declared, names);

  const imports = carriers
    .filter(({ declaration }) => !isHelperPackage(declaration.from))
    .flatMap(importsThrough);
  const counts = new Map<string, number>();
  for (const [, { name }] of imports) counts.set(name, (counts.get(name) ?? 0) + 1);

  // A name that two bindings would share goes to no import. Each is still there for `replaceImports`.
  for (const [qualified, found] of imports) {
    const isFree = found.name !== '' && counts.get(found.name) === 1 && !names.has(found.name);
    const name = isFree ? found.name : qualified;
    names.set(name, { ...found, name });
  }
}
