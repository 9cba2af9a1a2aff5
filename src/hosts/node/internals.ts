import Module = require('node:module');

export type Compile = (this: LoadedModule, code: string, file: string, format?: string) => unknown;

export interface LoadedModule extends NodeJS.Module {
  _compile: Compile;
  load(file: string): void;
}

export type Extension = (module: LoadedModule, file: string) => void;

/** The parts of the CommonJS loader that every require hook relies on, though Node lists none. */
interface Loader {
  new (id: string, parent?: NodeJS.Module): LoadedModule;
  prototype: LoadedModule;
  _cache: Record<string, LoadedModule | undefined>;
  _extensions: Record<string, Extension>;
  _load(this: unknown, request: string, parent?: NodeJS.Module, ...rest: unknown[]): unknown;
  _nodeModulePaths(folder: string): string[];
}

export const NodeModule = Module as unknown as Loader & Omit<typeof Module, 'prototype'>;
