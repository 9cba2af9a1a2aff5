// A Jest transformer that works alone, or on the output of another.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BUILD_ID } from '../build';
import { badOption } from '../errors';
import { runSync } from '../pipeline/steps';
import type { SourceMapData } from '../transform/types';
import type { Loose } from '../types';
import { activate } from './activate';
import type { TransformerOptions } from './types';
import { composeMaps, inlineMapComment, readSourceMap } from '../pipeline/source-maps';

interface JestOptions {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
  transformerConfig?: unknown;
}

interface Output {
  code: string;
  map?: SourceMapData | string | null;
}

type Step<T> = (text: string, file: string, options: JestOptions) => T;

interface Transformer {
  canInstrument?: boolean;
  createTransformer?(options: unknown): Transformer;
  getCacheKey?: Step<string>;
  process?: Step<Output>;
  processAsync?: Step<Promise<Output>>;
}

const RUN = Date.now();

function checkOptions(options: TransformerOptions): [name: string | undefined, options: unknown] {
  const [unknown] = Object.keys(options).filter((key) => key !== 'transformer');
  if (unknown) {
    throw badOption(unknown, "the transformer's options", 'there is no such option', 'transformer');
  }
  const [name, inner] = [options.transformer].flat();
  if (name === undefined || typeof name === 'string') return [name, inner];
  throw badOption(
    'transformer',
    "the transformer's options",
    `it is ${JSON.stringify(name)}`,
    'a name, or [name, options]',
  );
}

function loadInner(name: string, options: unknown): Transformer {
  const loaded = createRequire(join(process.cwd(), 'jest.config.js'))(name) as Transformer & {
    default?: Transformer;
  };
  const module = loaded.default ?? loaded;
  return module.createTransformer?.(options) ?? module;
}

function createTransformer(given: TransformerOptions = {}): Loose {
  const [name, innerOptions = {}] = checkOptions(given);
  const inner = name === undefined ? {} : loadInner(name, innerOptions);
  const activated = activate({});
  const definitionFor = ({ config }: JestOptions) =>
    activated?.({ root: config.rootDir, runsInNode: true, commonJsOnly: true });
  const forInner = (options: JestOptions): JestOptions => ({
    ...options,
    transformerConfig: innerOptions,
  });

  function finish(compiled: Output, file: string, options: JestOptions): Output {
    const definition = definitionFor(options);
    const output = definition && runSync(definition.transform({ file, code: compiled.code }));
    if (!output) return compiled;
    const given =
      typeof compiled.map === 'string' ? (JSON.parse(compiled.map) as SourceMapData) : compiled.map;
    const earlier = given ?? readSourceMap(file, compiled.code)?.map;
    if (!output.map) return { code: output.code, map: earlier };
    const map = earlier ? composeMaps(output.map, earlier) : output.map;
    return { code: output.code + inlineMapComment(map), map };
  }

  const process: Step<Output> = (text, file, options) =>
    finish(inner.process?.(text, file, forInner(options)) ?? { code: text }, file, options);

  const processAsync: Step<Promise<Output>> = async (text, file, options) =>
    inner.processAsync
      ? finish(await inner.processAsync(text, file, forInner(options)), file, options)
      : process(text, file, options);

  const getCacheKey: Step<string> = (text, file, options) => {
    const { configString, instrument, supportsStaticESM } = options;
    const ours = [BUILD_ID, definitionFor(options)?.project.options ?? 'off', given];
    const theirs = [
      inner.getCacheKey?.(text, file, forInner(options)),
      configString,
      instrument,
      supportsStaticESM,
    ];
    // What a barrel needs depends on other files, so its result is not kept between runs.
    const barrel = activated && /export\s*\*/.test(text) ? RUN : '';
    return createHash('sha1')
      .update(JSON.stringify([ours, theirs, barrel, file, text]))
      .digest('hex');
  };

  return { canInstrument: inner.canInstrument, getCacheKey, process, processAsync };
}

export = { createTransformer };
