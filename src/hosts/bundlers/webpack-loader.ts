import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { runAsync } from '../../pipeline/steps';
import type { SourceMapData } from '../../transform/types';
import { define, type Definition, type Outcome } from '../plugin/definition';
import { SELF_IN_BUNDLE } from '../../protocol';
import type { PluginOptions } from '../plugin/types';

/** What one loader tells the next. webpack reads this tree, if there is one, in place of the code. */
interface Meta {
  webpackAST?: object;
}

type GivenMap = SourceMapData | string | null;

interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  getOptions(): PluginOptions;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string>;
  resourceQuery: string;
  sourceMap?: boolean;
  _compilation: { options?: { optimization?: { inlineExports?: boolean } } };
  _module?: { type: string; rawRequest?: string };
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
  cacheable(isCacheable: boolean): void;
  async(): (error: unknown, content?: string | Buffer, map?: GivenMap, meta?: Meta) => void;
}

/** By webpack's object for the compilation, so that a rebuild sees changed options. */
const definitions = new WeakMap<object, Definition>();

const parsed = (map: SourceMapData | string): SourceMapData =>
  typeof map === 'string' ? JSON.parse(map) : map;

function loader(this: LoaderContext, content: Buffer, map?: GivenMap, meta?: Meta): void {
  const done = this.async();
  const passOn = (): void => done(null, content, map, meta);
  // An asset is no code. A loader in the request makes something else of the file, under the same id.
  const { type = 'javascript/auto', rawRequest = '' } = this._module ?? {};
  if (!type.startsWith('javascript') || rawRequest.includes('!')) return passOn();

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
    if (!output) return passOn();
    done(null, output.code, output.map ?? map, meta && { ...meta, webpackAST: undefined });
  };
  runAsync(
    definition.transform({
      file: this.resourcePath,
      query: this.resourceQuery,
      code: new TextDecoder().decode(content),
      namespace: { by: 'self-import', specifier: SELF_IN_BUNDLE },
      resolve,
      prefersModule: type === 'javascript/esm',
      foldsConstants: this._compilation.options?.optimization?.inlineExports,
      earlierMap: map ? parsed(map) : undefined,
      wantsMap: this.sourceMap,
    }),
  ).then(finish, done);
}

// Otherwise webpack would decode the bytes of an asset, such as a video in a `.ts` file.
loader.raw = true;

export = loader;
