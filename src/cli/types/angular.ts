// What the folder of generated types needs in an Angular workspace, and has only there.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { relativeSpecifier } from '../../config/paths';
import { HEADER, hiddenFolder } from './generated-names';

export const ANGULAR_CORE = '@angular/core';

export function isInAngularWorkspace(folder: string): boolean {
  if (existsSync(join(folder, 'angular.json'))) return true;
  return dirname(folder) !== folder && isInAngularWorkspace(dirname(folder));
}

/**
 * Angular's compiler would take a class in a copy for a second component, and look for its template.
 * It knows its decorators by the package that they are imported from, so copies import them from here.
 */
export const coreFile = (out: string): string => join(hiddenFolder(out), 'angular-core.d.ts');

export const CORE_TEXT = `${HEADER}export * from '${ANGULAR_CORE}';\n`;

export const coreFrom = (copy: string, out: string): string =>
  relativeSpecifier(copy, coreFile(out)).replace(/\.d\.ts$/, '.js');
