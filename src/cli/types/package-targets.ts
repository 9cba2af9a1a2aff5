// Where a package.json sends a specifier, as TypeScript reads it. Node's resolver will not do, since it
// wants the file to be there, and `./src/m.js` may stand for `./src/m.ts`.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  resolveExports,
  resolveImports,
  type PathConditions,
  type PathConditionsMap,
} from 'resolve-pkg-maps';
import { readText } from '../../config/files';
import { packageNameIn } from '../../config/paths';
import { packageOf } from './tsconfigs';

interface Manifest {
  name?: string;
  types?: string;
  typings?: string;
  main?: string;
  exports?: PathConditions;
  imports?: PathConditionsMap;
}

/** Nothing for the oldest kind of resolution, which reads neither `exports` nor `imports`. */
export type Conditions = string[] | undefined;

const manifestIn = (folder: string): Manifest =>
  JSON.parse(readText(join(folder, 'package.json')) ?? '{}');

function installedFolder(name: string, folder: string): string | undefined {
  const path = join(folder, 'node_modules', name);
  if (existsSync(path)) return realpathSync(path);
  return dirname(folder) === folder ? undefined : installedFolder(name, dirname(folder));
}

function inPackage(folder: string, subpath: string, conditions: Conditions): string[] {
  const { exports, types, typings, main } = manifestIn(folder);
  if (exports && conditions) {
    return resolveExports(exports, subpath, conditions).map((each) => join(folder, each));
  }
  const entries = subpath ? [subpath] : [types, typings, main, '.'];
  return entries.flatMap((each) => (each ? join(folder, each) : []));
}

function targetsOf(specifier: string, from: string, conditions: Conditions): string[] {
  const home = packageOf(dirname(from));
  const own = manifestIn(home);
  if (specifier.startsWith('#')) {
    const targets =
      conditions && own.imports ? resolveImports(own.imports, specifier, conditions) : [];
    return targets.flatMap((each) =>
      each.startsWith('.') ? join(home, each) : targetsOf(each, from, conditions),
    );
  }

  const name = packageNameIn(specifier);
  if (name === undefined) return [];
  const isItself = own.name === name && own.exports !== undefined && conditions !== undefined;
  const folder = isItself ? home : installedFolder(name, dirname(from));
  return folder ? inPackage(folder, specifier.slice(name.length + 1), conditions) : [];
}

/** For `#imports`, the package's own name and its siblings in a workspace. */
export function packageTargets(specifier: string, from: string, conditions: Conditions): string[] {
  try {
    return targetsOf(specifier, from, conditions);
  } catch {
    // The package does not offer it, which TypeScript reports.
    return [];
  }
}
