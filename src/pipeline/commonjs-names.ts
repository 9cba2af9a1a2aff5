// The names that Node lets ESM import from a CommonJS file, found with Node's own lexer.
import { isBuiltin } from 'node:module';
import { readTextOrEmpty } from '../config/files';
import { resolveAlong } from '../config/paths';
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

export function commonJsExportNames(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file)) return [];
  seen.add(file);

  const { exports, reexports } = scan(readTextOrEmpty(file));
  const found = reexports.flatMap((specifier) => resolveAlong(file, [specifier]) ?? []);
  const others = found.filter((each) => !isBuiltin(each));
  return [...exports, ...others.flatMap((other) => commonJsExportNames(other, seen))];
}
