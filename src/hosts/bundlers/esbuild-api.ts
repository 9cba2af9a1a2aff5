// As much of esbuild's plugin interface as our plugin and Angular's use.
import { dirname } from 'node:path';

export interface Loading {
  path: string;
  namespace: string;
  suffix: string;
  pluginData: string;
}

export interface Loaded {
  contents?: string | Uint8Array;
  loader?: string;
  resolveDir?: string;
  watchFiles?: string[];
}

export type OnLoad = (
  file: Loading,
) => Promise<Loaded | null | undefined> | Loaded | null | undefined;

export interface Build extends Resolving {
  initialOptions: { absWorkingDir?: string; plugins?: Plugin[] };
  onStart(start: () => void): void;
  onResolve(filter: object, resolve: (request: { importer: string }) => object | undefined): void;
  onLoad(filter: object, load: OnLoad): void;
}

export interface Plugin {
  name: string;
  setup(build: Build): void | Promise<void>;
}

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
