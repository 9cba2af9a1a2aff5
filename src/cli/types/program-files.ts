// The files that TypeScript takes for a tsconfig: those that it lists, and those that they lead to.
import { dirname, relative, resolve } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { stringValue, walk } from '../../transform/parse/ast';
import { parseLeniently } from '../../transform/parse/parser';
import { requestFor } from '../inspect';
import { resolveAsTypeScript } from './resolve-as-typescript';
import type { Tsconfig } from './tsconfigs';
import { specifierOf } from './typed-copy';

const JAVASCRIPT = /\.[cm]?jsx?$/;
const REFERENCE = /^\/\/\/\s*<reference\s+path\s*=\s*(['"])(.+?)\1/;

/** The files that one file imports, or names in a `/// <reference path>`. */
function filesNamedIn(file: string, config: Tsconfig): string[] {
  const found: (string | undefined)[] = [];
  try {
    const { code, format, dialect, findPackage } = requestFor(file);
    const { program, comments } = parseLeniently(code, format, dialect!, findPackage);
    walk(program, (node) => {
      const specifier = stringValue(specifierOf(node));
      if (specifier !== undefined) found.push(resolveAsTypeScript(specifier, file, config));
    });
    for (const { start, end } of comments) {
      const path = REFERENCE.exec(code.slice(start, end))?.[2];
      if (path) found.push(resolve(dirname(file), path));
    }
  } catch {
    // The file is reported when it is described.
  }
  return found.filter((each) => each !== undefined);
}

/** It starts from those of `files` that `config` lists, and does not follow installed packages. */
export function programFiles(config: Tsconfig, files: string[]): Set<string> {
  const { allowJs } = config.settings.compilerOptions;
  const isTaken = (file: string): boolean =>
    (allowJs || !JAVASCRIPT.test(file)) && !isInNodeModules(relative(dirname(config.file), file));

  const program = new Set(files.filter(isTaken).filter(config.lists));
  for (const file of program) {
    for (const named of filesNamedIn(file, config).filter(isTaken)) program.add(named);
  }
  return program;
}
