// In a bundle no stack frame shows which file calls the API. So each file that imports it gets an API
// of its own, which knows that file, and where the specifiers in its text lead.
import { dirname, isAbsolute } from 'node:path';
import { readFirstArguments } from '../../pipeline/lazy-transform';
import { dialectOf } from '../../transform/dialect';
import { literal } from '../../transform/literals';
import { resolverOf, type Build } from '../bundlers/esbuild-api';
import { looksLikeAlias } from '../../config/paths';
import type { Definition } from '../plugin/definition';

const NAMESPACE = 'expropriate-api';

export function serveApi(
  build: Build,
  definition: () => Definition,
  codeOf: (file: string) => string | undefined,
): void {
  const resolve = resolverOf(build);

  /** The aliases that a file passes to any function, each with the id of its module. */
  async function aliasesIn(file: string): Promise<[string, string][]> {
    const texts = readFirstArguments({ file, code: codeOf(file) ?? '', dialect: dialectOf(file) });
    const found: [string, string][] = [];
    for (const text of texts.filter(looksLikeAlias)) {
      const target = await resolve(text, file);
      if (isAbsolute(target)) found.push([text, definition().idOf(target)]);
    }
    return found;
  }

  build.onResolve({ filter: /^expropriate$/ }, ({ importer }) => ({
    path: definition().idOf(importer),
    namespace: NAMESPACE,
    pluginData: importer,
  }));

  build.onLoad({ filter: /./, namespace: NAMESPACE }, async ({ path: id, pluginData: file }) => {
    const aliases = JSON.stringify(await aliasesIn(file));
    const runtime = literal(definition().runtime);
    const contents = `
      import { apiFor } from ${runtime};
      export * from ${runtime};
      export const { expropriate, replace, replaceImports, restoreAll } = apiFor(${literal(id)}, ${aliases});`;
    return { contents, loader: 'js', resolveDir: dirname(file) };
  });
}
