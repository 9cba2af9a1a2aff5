import { dirname } from 'node:path';

interface Resolved {
  /** It is empty for what cannot be found. */
  path: string;
  external: boolean;
  namespace: string;
  suffix: string;
}

export interface Resolving {
  resolve(specifier: string, options: object): Promise<Resolved>;
}

export function resolveImport(
  build: Resolving,
  specifier: string,
  importer: string,
): Promise<Resolved> {
  const from = { importer, namespace: 'file', resolveDir: dirname(importer) };
  return build.resolve(specifier, { ...from, kind: 'import-statement' });
}

/** esbuild's own resolver, as the pipeline takes one. */
export function resolverOf(
  build: Resolving,
): (specifier: string, importer: string) => Promise<string> {
  return async (specifier, importer) => (await resolveImport(build, specifier, importer)).path;
}
