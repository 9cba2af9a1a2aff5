import { createRequire, isBuiltin } from 'node:module';
import { readText } from '../config/files';
import { privately } from './isolation';

/** The names that Node lets ESM import from a CommonJS file, found with Node's own lexer. */
export function commonJsExportNames(file: string, code: string, seen = new Set([file])): string[] {
  let found: { exports: string[]; reexports: string[] };
  try {
    found = privately(() =>
      (require('cjs-module-lexer') as typeof import('cjs-module-lexer')).parse(code),
    );
  } catch {
    return [];
  }
  const passedOn = found.reexports.flatMap((specifier) => {
    try {
      const next = createRequire(file).resolve(specifier);
      if (isBuiltin(next) || seen.has(next)) return [];
      return commonJsExportNames(next, readText(next) ?? '', seen.add(next));
    } catch {
      return [];
    }
  });
  return [...found.exports, ...passedOn];
}
