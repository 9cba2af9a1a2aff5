// As much of esbuild's plugin interface as is used here.
import type { Resolving } from '../bundlers/esbuild-resolver';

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
