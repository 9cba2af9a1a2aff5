// A Jest transformer that works alone, or on the output of another.
import { BUILD_ID } from '../../build';
import { filesOfBuild } from '../../pipeline/original-source';
import { readSourceMap } from '../../pipeline/source-maps/read';
import { composeMaps, inlineMapComment } from '../../pipeline/source-maps/write';
import { runSync } from '../../pipeline/steps';
import type { SourceMapData } from '../../transform/types';
import { activate } from '../plugin/activate';
import type { Definition, ModuleOutput } from '../plugin/definition';
import { cacheKey } from './cache-key';
import { watchInputs, withoutGeneration } from './generation';
import type { JestOptions, Output, Step, Transformer } from './inner-transformer';
import { findInstrumenter, type Instrument } from './instrument';
import { keepWarnings, repeatWarnings } from './kept-warnings';
import { mapForReporter } from './reporter-map';
import { moduleInput, TRAITS } from './traits';
import { withUndoNote } from './undo-note';

/** The transformer that runs first. */
export interface Wrapped {
  name: string | undefined;
  options: unknown;
  forRoot(rootDir: string): Transformer;
}

function mapOf({ code, map }: Output, file: string): SourceMapData | undefined {
  const returned = typeof map === 'string' && map !== '' ? (JSON.parse(map) as SourceMapData) : map;
  return returned || readSourceMap(file, code)?.map;
}

function withMap(output: ModuleOutput, earlier: SourceMapData | undefined): Output {
  if (!output.map) return { code: output.code, map: earlier };
  const map = earlier ? composeMaps(output.map, earlier) : mapForReporter(output.map, output.code);
  return { code: output.code + inlineMapComment(map), map };
}

export function transformerAround(wrapped: Wrapped): Transformer {
  const activated = activate({});
  const definitionFor = ({ config }: JestOptions): Definition | undefined =>
    activated?.({ ...TRAITS, root: config.rootDir });

  // Jest asks for a file's key before it transforms it, and before it reads `canInstrument`.
  let inner: Transformer = {};
  let instrument: Instrument | undefined;
  const keys = new Map<string, string>();

  /** Gives the options for the wrapped transformer. */
  function prepare(options: JestOptions): JestOptions {
    const { rootDir } = options.config;
    inner = wrapped.forRoot(rootDir);
    const mustInstrument = activated && options.instrument && !inner.canInstrument;
    if (mustInstrument) instrument ??= findInstrumenter(rootDir);

    const configString = withoutGeneration(options.configString);
    return { ...options, configString, transformerConfig: wrapped.options };
  }

  function finish(compiled: Output, file: string, options: JestOptions): Output {
    const definition = definitionFor(options);
    if (!definition) return compiled;

    const counted =
      options.instrument && instrument
        ? instrument({ code: compiled.code, map: mapOf(compiled, file) }, file)
        : compiled;
    const module = moduleInput(file, counted.code, options.supportsStaticESM);
    const { output, inputs, warnings } = runSync(definition.transform(module));

    watchInputs(inputs);
    const key = keys.get(file);
    if (key) keepWarnings(key, warnings, options);
    if (!output) return counted;

    const code = output.edits ? withUndoNote(output.code, counted.code, output.edits) : output.code;
    return withMap({ ...output, code }, mapOf(counted, file));
  }

  function keyOf(innerKey: unknown, text: string, file: string, options: JestOptions): string {
    const definition = definitionFor(options);
    const ofInner = [BUILD_ID, wrapped.name, wrapped.options, innerKey];
    const key = cacheKey({ version: definition?.version, inner: ofInner, file, text }, options);
    if (!definition) return key;

    keys.set(file, key);
    repeatWarnings(key, options);
    watchInputs(filesOfBuild(file, text).concat(definition.project.file ?? []));
    return key;
  }

  const process: Step<Output> = (text, file, options) => {
    const passed = prepare(options);
    return finish(inner.process?.(text, file, passed) ?? { code: text }, file, passed);
  };

  return {
    get canInstrument() {
      return inner.canInstrument || instrument !== undefined;
    },
    process,
    async processAsync(text, file, options) {
      const passed = prepare(options);
      if (!inner.processAsync) return process(text, file, options);
      return finish(await inner.processAsync(text, file, passed), file, passed);
    },
    getCacheKey(text, file, options) {
      const passed = prepare(options);
      return keyOf(inner.getCacheKey?.(text, file, passed), text, file, passed);
    },
    async getCacheKeyAsync(text, file, options) {
      const passed = prepare(options);
      const innerKey = inner.getCacheKeyAsync
        ? await inner.getCacheKeyAsync(text, file, passed)
        : inner.getCacheKey?.(text, file, passed);
      return keyOf(innerKey, text, file, passed);
    },
  };
}
