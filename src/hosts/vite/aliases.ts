// A test may name a module by an alias that only Vite can resolve, and only asynchronously. So the
// aliases in a file that imports expropriate are resolved as it is transformed, and a module that
// runs before it hands them to the registry.
import { isAbsolute, normalize } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { REGISTRY_NAME } from '../../protocol';
import { firstArguments, type Node } from '../../transform/parse/ast';
import { literal } from '../../transform/literals';
import type { Context } from '../bundlers/rollup-hooks';
import { looksLikeAlias } from '../../config/paths';

const PREFIX = 'virtual:expropriate-aliases/';

/** An import to append to the file, if it names any alias. */
export async function aliasImport(context: Context, code: string, id: string): Promise<string> {
  if (!/from\s*["']expropriate["']/.test(code)) return '';
  const found: [string, string][] = [];
  for (const text of firstArguments(context.parse(code) as Node).filter(looksLikeAlias)) {
    const file = (await context.resolve(text, id).catch(() => null))?.id;
    if (file && isAbsolute(file) && !isInNodeModules(file)) found.push([text, normalize(file)]);
  }
  const data = Buffer.from(JSON.stringify(found)).toString('base64url');
  return found.length > 0 ? `\n;import ${literal(PREFIX + data)};` : '';
}

export const resolveAliases = (id: string): string | null =>
  id.startsWith(PREFIX) ? `\0${id}` : null;

export function loadAliases(id: string, runtime: () => string): string | null {
  if (!id.startsWith(`\0${PREFIX}`)) return null;
  const found: [string, string][] = JSON.parse(
    Buffer.from(id.slice(PREFIX.length + 1), 'base64url').toString(),
  );
  const lines = found.map(
    ([alias, file]) => `${REGISTRY_NAME}.aliases.set(${literal(alias)}, ${literal(file)});`,
  );
  return [`import ${literal(runtime())};`, ...lines].join('\n');
}
