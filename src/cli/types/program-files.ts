// The files that TypeScript takes for a tsconfig: those that it lists, and those that they import.
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { stringValue, walk } from '../../transform/parse/ast';
import { parseLeniently } from '../../transform/parse/parser';
import { requestFor } from '../inspect';
import type { Tsconfig } from './tsconfigs';
import { RELATIVE, specifierOf } from './typed-copy';

const JAVASCRIPT = /\.([cm]?)jsx?$/;
const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx'];

function specifiersIn(file: string): string[] {
  const found: string[] = [];
  try {
    const { code, format, dialect, findPackage } = requestFor(file);
    walk(parseLeniently(code, format, dialect!, findPackage).program, (node) => {
      const specifier = stringValue(specifierOf(node));
      if (specifier !== undefined) found.push(specifier);
    });
  } catch {
    // The file is reported when it is described.
  }
  return found;
}

/** For `#imports`, the package's own name and its siblings in a workspace. */
function resolvedByNode(specifier: string, from: string): string[] {
  try {
    return [createRequire(from).resolve(specifier)];
  } catch {
    return [];
  }
}

const spellingsOf = (path: string): string[] => [
  path.replace(JAVASCRIPT, '.$1ts'),
  path.replace(JAVASCRIPT, '.tsx'),
  path,
  ...[path, join(path, 'index')].flatMap((stem) => EXTENSIONS.map((each) => stem + each)),
];

/** Those of `files` that are in the program of `config`. */
export function programFiles(config: Tsconfig, files: string[]): Set<string> {
  const { allowJs } = config.settings.compilerOptions;
  const possible = new Set(files.filter((file) => allowJs || !JAVASCRIPT.test(file)));
  const program = new Set([...possible].filter(config.lists));
  for (const file of program) {
    if (program.size === possible.size) break;
    for (const specifier of specifiersIn(file)) {
      const places = RELATIVE.test(specifier)
        ? [resolve(dirname(file), specifier)]
        : [
            ...config.pathsFor(specifier).map((each) => resolve(each)),
            ...resolvedByNode(specifier, file),
          ];
      const imported = places.flatMap(spellingsOf).find((each) => possible.has(each));
      if (imported) program.add(imported);
    }
  }
  return program;
}
