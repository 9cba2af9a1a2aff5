// What the folder of generated types needs in an Angular workspace, and has only there.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { relativeSpecifier } from '../../config/paths';
import { literal } from '../../transform/literals';
import { HEADER, importPath } from './generated-names';

export const ANGULAR_CORE = '@angular/core';

export function isInAngularWorkspace(folder: string): boolean {
  if (existsSync(join(folder, 'angular.json'))) return true;
  return dirname(folder) !== folder && isInAngularWorkspace(dirname(folder));
}

/**
 * Angular's compiler would take a class in a copy for a second component, and look for its template.
 * It knows its decorators by the package that they are imported from, so copies import them from here.
 */
const coreFile = (out: string): string => join(out, 'angular-core.d.ts');

export const coreFrom = (copy: string, out: string): string =>
  relativeSpecifier(copy, coreFile(out)).replace(/\.d\.ts$/, '.js');

/** Of a tsconfig's files, the test builders keep only the specs and the `.d.ts` files. One of those brings in the rest. */
export function filesForAngular(out: string, generated: string[]): Map<string, string> {
  const index = join(out, 'angular-names.d.ts');
  const names = generated.filter((file) => /\.names\.\w+$/.test(file)).sort();
  const imports = names.map((file) => `import ${literal(importPath(index, file))};\n`);
  return new Map([
    [index, `${HEADER}${imports.join('')}`],
    [coreFile(out), `${HEADER}export * from '${ANGULAR_CORE}';\n`],
  ]);
}
