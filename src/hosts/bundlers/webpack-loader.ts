import { dirname } from 'node:path';
import { runAsync } from '../../pipeline/steps';
import type { SourceMapData } from '../../transform/types';
import { define, type Definition } from '../plugin/definition';
import type { PluginOptions } from '../plugin/types';

interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  getOptions(): PluginOptions;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string>;
  resourceQuery: string;
  _module?: { type: string; rawRequest?: string };
  addDependency(file: string): void;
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
  // An asset is text. With a loader in its request, a module's import of itself would be another module.
  const { type = 'javascript/auto', rawRequest = '' } = this._module ?? {};
  if (!type.startsWith('javascript') || rawRequest.includes('!')) {
    return done(null, code, earlierMap);
  }
  if (!definitions.has(this._compilation)) {
    definitions.set(this._compilation, define(this.getOptions(), { root: this.rootContext }));
  }
  const definition = definitions.get(this._compilation)!;
  if (definition.project.file) this.addDependency(definition.project.file);
  // What a barrel needs depends on the files behind it.
  const resolve = async (specifier: string, from: string): Promise<string> => {
    const file = await this.getResolve({ dependencyType: 'esm' })(dirname(from), specifier);
    this.addDependency(file);
    return file;
  };
  runAsync(
    definition.transform({
      file: this.resourcePath,
      query: this.resourceQuery,
      code,
      resolve,
      prefersModule: type === 'javascript/esm',
      earlierMap: earlierMap ?? undefined,
    }),
  ).then((output) => done(null, output?.code ?? code, output?.map ?? earlierMap), done);
}

export = loader;
