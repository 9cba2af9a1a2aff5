import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { runAsync } from '../../pipeline/steps';
import type { SourceMapData } from '../../transform/types';
import { define, type Definition, type Outcome } from '../plugin/definition';
import type { PluginOptions } from '../plugin/types';

interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  getOptions(): PluginOptions;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string>;
  resourceQuery: string;
  _module?: { type: string; rawRequest?: string };
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
  cacheable(isCacheable: boolean): void;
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
  const resolve = (specifier: string, from: string): Promise<string> =>
    this.getResolve({ dependencyType: 'esm' })(dirname(from), specifier);

  const finish = ({ output, inputs, warnings }: Outcome): void => {
    for (const file of inputs) {
      if (existsSync(file)) this.addDependency(file);
      else this.addMissingDependency(file);
    }
    // A module that comes from webpack's cache would not warn.
    if (warnings.length > 0) this.cacheable(false);
    done(null, output?.code ?? code, output?.map ?? earlierMap);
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
  ).then(finish, done);
}

export = loader;
