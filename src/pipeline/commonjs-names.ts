// The names that Node lets ESM import from a CommonJS file, found with Node's own lexer.
import { createRequire, isBuiltin } from 'node:module';
import { readTextOrEmpty } from '../config/files';
import { privately } from '../isolation';

type Lexer = typeof import('cjs-module-lexer');

function scan(code: string): { exports: string[]; reexports: string[] } {
  try {
    return privately(() => (require('cjs-module-lexer') as Lexer).parse(code));
  } catch {
    // Node too finds no names in a file that it cannot scan.
    return { exports: [], reexports: [] };
  }
}

function fileBehind(specifier: string, from: string): string | undefined {
  try {
    const found = createRequire(from).resolve(specifier);
    return isBuiltin(found) ? undefined : found;
  } catch {
    return undefined;
  }
}

export function commonJsExportNames(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file)) return [];
  seen.add(file);

  const { exports, reexports } = scan(readTextOrEmpty(file));
  const others = reexports.flatMap((specifier) => fileBehind(specifier, file) ?? []);
  return [...exports, ...others.flatMap((other) => commonJsExportNames(other, seen))];
}
