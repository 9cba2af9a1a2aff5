// A Jest transformer that works alone, or on the output of another.
import { createHash } from 'node:crypto';
import { BUILD_ID } from '../../build';
import { badOption } from '../../errors';
import { readSourceMap } from '../../pipeline/source-maps/read';
import { composeMaps, inlineMapComment, withCommentMapped } from '../../pipeline/source-maps/write';
import { runSync } from '../../pipeline/steps';
import type { SourceMapData } from '../../transform/types';
import type { Loose } from '../../types';
import { activate } from '../plugin/activate';
import {
  withInner,
  type JestOptions,
  type Output,
  type Step,
  type Transformer,
} from './inner-transformer';
import { jestRunner } from './runner';
import type { TransformerOptions } from '../plugin/types';

export { withExpropriate } from './config';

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

function transformerAround(
  innerFor: (rootDir: string) => Transformer,
  innerOptions: unknown,
  given: TransformerOptions,
): Transformer {
  const activated = activate({});
  const definitionFor = ({ config }: JestOptions) =>
    activated?.({ root: config.rootDir, runsInNode: true, runner: jestRunner, commonJsOnly: true });
  /** Jest asks for a cache key before it reads `canInstrument`. */
  let inner: Transformer = {};
  const forInner = (options: JestOptions): JestOptions => {
    inner = innerFor(options.config.rootDir);
    return { ...options, transformerConfig: innerOptions };
  };

  function finish(compiled: Output, file: string, options: JestOptions): Output {
    const input = {
      file,
      code: compiled.code,
      prefersModule: options.supportsStaticESM,
      namespace: { by: 'nothing' } as const,
    };
    const definition = definitionFor(options);
    const output = definition && runSync(definition.transform(input));
    if (!output) return compiled;
    const returned =
      typeof compiled.map === 'string' ? (JSON.parse(compiled.map) as SourceMapData) : compiled.map;
    const earlier = returned ?? readSourceMap(file, compiled.code)?.map;
    if (!output.map) return { code: output.code, map: earlier };
    const map = earlier
      ? composeMaps(output.map, earlier)
      : withCommentMapped(output.map, output.code);
    return { code: output.code + inlineMapComment(map), map };
  }

  const process: Step<Output> = (text, file, options) => {
    const passed = forInner(options);
    return finish(inner.process?.(text, file, passed) ?? { code: text }, file, options);
  };

  function keyOf(
    innerKey: string | undefined,
    text: string,
    file: string,
    options: JestOptions,
  ): string {
    const { configString, instrument, supportsStaticESM } = options;
    const ours = [BUILD_ID, definitionFor(options)?.project.options ?? 'off', given];
    // What a barrel needs depends on other files, so its result is not kept between runs.
    const barrel = activated && /export\s*\*/.test(text) ? RUN : '';
    const all = [ours, innerKey, configString, instrument, supportsStaticESM, barrel, file, text];
    return createHash('sha1').update(JSON.stringify(all)).digest('hex');
  }

  return {
    get canInstrument() {
      return inner.canInstrument;
    },
    process,
    async processAsync(text, file, options) {
      const passed = forInner(options);
      return inner.processAsync
        ? finish(await inner.processAsync(text, file, passed), file, options)
        : process(text, file, options);
    },
    getCacheKey(text, file, options) {
      const passed = forInner(options);
      return keyOf(inner.getCacheKey?.(text, file, passed), text, file, options);
    },
    async getCacheKeyAsync(text, file, options) {
      const passed = forInner(options);
      const key = inner.getCacheKeyAsync
        ? await inner.getCacheKeyAsync(text, file, passed)
        : inner.getCacheKey?.(text, file, passed);
      return keyOf(key, text, file, options);
    },
  };
}

export function createTransformer(given: TransformerOptions = {}): Loose {
  const [name, innerOptions = {}] = checkOptions(given);
  const around = (innerFor: (rootDir: string) => Transformer): Transformer =>
    transformerAround(innerFor, innerOptions, given);
  return name === undefined ? around(() => ({})) : withInner(name, innerOptions ?? {}, around);
}
