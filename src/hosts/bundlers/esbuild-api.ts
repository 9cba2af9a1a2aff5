// As much of esbuild's plugin interface as our plugin and Angular's use.
import { dirname } from 'node:path';

export interface Loading {
  path: string;
  namespace: string;
  suffix: string;
  pluginData: string;
  with?: object;
}

export interface Loaded {
  contents?: string | Uint8Array;
  loader?: string;
  resolveDir?: string;
  watchFiles?: string[];
  pluginName?: string;
}

export type OnLoad = (
  file: Loading,
) => Promise<Loaded | null | undefined> | Loaded | null | undefined;

export interface Request {
  path: string;
  importer: string;
}

interface Options {
  absWorkingDir?: string;
  bundle?: boolean;
  loader?: Record<string, string>;
  plugins?: Plugin[];
  sourcemap?: boolean | string;
}

export interface Build {
  initialOptions: Options;
  resolve(specifier: string, options: object): Promise<Resolved>;
  onStart(start: () => void): void;
  onResolve(filter: object, resolve: (request: Request) => object | undefined): void;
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

export function resolveImport(
  build: Build,
  specifier: string,
  importer: string,
): Promise<Resolved> {
  const from = { importer, namespace: 'file', resolveDir: dirname(importer) };
  return build.resolve(specifier, { ...from, kind: 'import-statement' });
}

/** esbuild's own resolver, as the pipeline takes one. */
export function resolverOf(build: Build): (specifier: string, importer: string) => Promise<string> {
  return async (specifier, importer) => (await resolveImport(build, specifier, importer)).path;
}
