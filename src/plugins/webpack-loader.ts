import { dirname } from 'node:path';
import { runAsync } from '../pipeline/steps';
import type { SourceMapData } from '../transform/types';
import { define, type Definition } from './definition';
import type { PluginOptions } from './types';

interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  getOptions(): PluginOptions;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string>;
  addBuildDependency(file: string): void;
  async(): (error: unknown, code?: string, map?: SourceMapData) => void;
}

/** By webpack's object for the compilation, so that a rebuild sees changed options. */
const definitions = new WeakMap<object, Definition>();

function loader(
  this: LoaderContext & { _compilation: object },
  code: string,
  earlierMap?: SourceMapData,
): void {
  const done = this.async();
  if (!definitions.has(this._compilation)) {
    definitions.set(this._compilation, define(this.getOptions(), { root: this.rootContext }));
  }
  const definition = definitions.get(this._compilation)!;
  if (definition.project.file) this.addBuildDependency(definition.project.file);
  const resolve = (specifier: string, from: string): Promise<string> =>
    this.getResolve({ dependencyType: 'esm' })(dirname(from), specifier);
  runAsync(
    definition.transform({
      file: this.resourcePath,
      code,
      resolve,
      earlierMap: earlierMap ?? undefined,
    }),
  ).then((output) => done(null, output?.code ?? code, output?.map ?? earlierMap), done);
}

export = loader;
