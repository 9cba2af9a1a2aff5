// A test names files by texts, which only Vite can resolve, and only asynchronously. So those in a file
// that uses expropriate are resolved as it is transformed, and imports are appended to it.
import { isAbsolute, normalize } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { REGISTRY_NAME } from '../../protocol';
import { firstArguments, type Node } from '../../transform/parse/ast';
import { literal } from '../../transform/literals';
import type { Context } from '../bundlers/rollup-hooks';
import { sourceIn, withoutQuery } from '../bundlers/queries';
import { mayCallLoad } from '../common/runner';
import { COMPONENT_FILE, SOURCE_FILE } from '../../transform/dialect';
import { looksLikeAlias } from '../../config/paths';

const PREFIX = 'virtual:expropriate-aliases/';

type Named = [text: string, id: string];

async function filesNamedBy(context: Context, texts: string[], importer: string): Promise<Named[]> {
  const found: Named[] = [];
  for (const text of texts) {
    const id = (await context.resolve(text, importer).catch(() => null))?.id;
    if (id && isAbsolute(id) && !isInNodeModules(id)) found.push([text, id]);
  }
  return found;
}

/** The module runs before the file does, and hands the aliases to the registry. */
function importOfAliases(named: Named[]): string {
  const aliases = named.filter(([text]) => looksLikeAlias(text));
  const data = JSON.stringify(aliases.map(([text, id]) => [text, normalize(id)]));
  const specifier = PREFIX + Buffer.from(data).toString('base64url');
  return aliases.length > 0 ? `\n;import ${literal(specifier)};` : '';
}

/**
 * They never run. `vitest related` and `--changed` go by them, and so find a test that only loads a file.
 * Vitest 5 passes over a file that `vi.mock` has, unless it has a query, and earlier ones over any query.
 */
const idleImports = (named: Named[]): string =>
  named
    .filter(([, id]) => [SOURCE_FILE, COMPONENT_FILE].some((kind) => kind.test(withoutQuery(id))))
    .flatMap(([text]) => [withoutQuery(text), `${withoutQuery(text)}?expropriate`])
    .map((specifier) => `\n;0 && import(${literal(specifier)});`)
    .join('');

export async function importsOfNamedFiles(
  context: Context,
  code: string,
  id: string,
  isInBrowser: boolean,
): Promise<string> {
  const importsApi = /from\s*["']expropriate["']/.test(code);
  const mayLoad =
    !isInBrowser && !isInNodeModules(id) && sourceIn(id) !== undefined && mayCallLoad(code);
  if (!importsApi && !mayLoad) return '';

  const mayBeFile = (text: string): boolean =>
    looksLikeAlias(text) || (mayLoad && /^\.\.?\//.test(text));
  const texts = firstArguments(context.parse(code) as Node).filter(mayBeFile);
  const named = await filesNamedBy(context, texts, id);
  return (importsApi ? importOfAliases(named) : '') + (mayLoad ? idleImports(named) : '');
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
