import { dirname } from 'node:path';

export interface Resolving {
  resolve(specifier: string, options: object): Promise<{ path: string }>;
}

/** esbuild's own resolver, as the pipeline takes one. It gives an empty path for what it cannot find. */
export function resolverOf(
  build: Resolving,
): (specifier: string, importer: string) => Promise<string> {
  return async (specifier, importer) => {
    const options = { importer, resolveDir: dirname(importer), kind: 'import-statement' };
    return (await build.resolve(specifier, options)).path;
  };
}
