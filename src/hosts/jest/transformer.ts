// A Jest transformer that works alone, or on the output of another.
import { BUILD_ID } from '../../shared/build';
import { filesOfBuild } from '../../pipeline/original-source';
import { mapFileOf, readSourceMap } from '../../pipeline/source-maps/read';
import { composeMaps, inlineMapComment } from '../../pipeline/source-maps/write';
import { runSync } from '../../pipeline/steps';
import type { SourceMapData } from '../../transform/types';
import { activate } from '../plugin/activate';
import type { Definition, ModuleOutput } from '../plugin/definition';
import { cacheKey, keepWarnings, repeatWarnings } from './disk-cache';
import {
  checkNothingIsHidden,
  checkPreset,
  partsOf,
  withoutWrappers,
  type Options,
} from './config/transforms';
import type { ProjectConfig } from './config/types';
import { watchInputs, withoutGeneration } from './watch-mode';
import type { Inner, JestOptions, Output, Step, Transformer } from './inner-transformer';
import { findInstrumenter, type Instrument } from './instrument';
import { mapForReporter } from './reporter-map';
import { moduleInput, TRAITS } from './runner';
import { withReverseEdits } from './reverse-edits';

function mapOf({ code, map }: Output, file: string): SourceMapData | undefined {
  const returned = typeof map === 'string' && map !== '' ? (JSON.parse(map) as SourceMapData) : map;
  return returned || readSourceMap(file, code)?.map;
}

/** Jest's counters follow a map that was returned or is inline, and never one in a file of its own. */
const mapForCounters = (compiled: Output, file: string): SourceMapData | undefined =>
  compiled.map || mapFileOf(file, compiled.code) === undefined ? mapOf(compiled, file) : undefined;

function withMap(output: ModuleOutput, input: Output, file: string): Output {
  if (!output.map) return { ...input, code: output.code };

  const earlier = mapOf(input, file);
  const map = earlier ? composeMaps(output.map, earlier) : mapForReporter(output.map, output.code);
  return { code: output.code + inlineMapComment(map), map };
}

/** It has the steps that the wrapped transformer has, since Jest chooses by them how to load a file. */
export function transformerAround({ early, forProject }: Inner, ours: Options): Transformer {
  const activated = activate({});
  const definitionFor = ({ config }: JestOptions): Definition | undefined =>
    activated?.({ ...TRAITS, root: config.rootDir });
  const [, transformerConfig = {}] = partsOf(ours.transformer ?? '');

  // Jest asks for a file's key before it transforms it, and before it reads `canInstrument`.
  let inner = early;
  let plainConfig: ProjectConfig | undefined;
  let instrument: Instrument | undefined;
  const keys = new Map<string, string>();

  function start(config: ProjectConfig): ProjectConfig {
    if (ours.assumed) checkPreset(ours.assumed, config);
    inner = forProject(config);
    return withoutWrappers(config);
  }

  /** Gives the options for the wrapped transformer. */
  function prepare(file: string, options: JestOptions): JestOptions {
    const config = (plainConfig ??= start(options.config));
    if (ours.addedFor) checkNothingIsHidden(file, options.config);

    const mustInstrument = activated && options.instrument && !inner?.canInstrument;
    if (mustInstrument) instrument ??= findInstrumenter(config.rootDir);

    const configString = withoutGeneration(options.configString);
    return { ...options, config, configString, transformerConfig };
  }

  function finish(compiled: Output, file: string, options: JestOptions): Output {
    const definition = definitionFor(options);
    // Jest has its own words for a result that is no code.
    if (!definition || typeof compiled?.code !== 'string') return compiled;

    const counted =
      options.instrument && instrument
        ? instrument({ code: compiled.code, map: mapForCounters(compiled, file) }, file)
        : compiled;
    const module = moduleInput(file, counted.code, options.supportsStaticESM);
    const { output, inputs, warnings } = runSync(definition.transform(module));

    watchInputs(inputs);
    const key = keys.get(file);
    if (key) keepWarnings(key, warnings, options);
    if (!output) return counted;

    const code = output.edits
      ? withReverseEdits(output.code, counted.code, output.edits)
      : output.code;
    return withMap({ ...output, code }, counted, file);
  }

  function keyOf(innerKey: unknown, text: string, file: string, options: JestOptions): string {
    const definition = definitionFor(options);
    const ofInner = [BUILD_ID, ours.transformer, innerKey];
    const key = cacheKey({ version: definition?.version, inner: ofInner, file, text }, options);
    if (!definition) return key;

    keys.set(file, key);
    repeatWarnings(key, options);
    watchInputs(filesOfBuild(file, text).concat(definition.project.file ?? []));
    return key;
  }

  const process: Step<Output> = (text, file, options) => {
    const passed = prepare(file, options);
    return finish(inner?.process?.(text, file, passed) as Output, file, passed);
  };

  const processAsync: Step<Promise<Output>> = async (text, file, options) => {
    const passed = prepare(file, options);
    const step: Step<unknown> | undefined = inner?.processAsync ?? inner?.process;
    return finish((await step?.call(inner, text, file, passed)) as Output, file, passed);
  };

  return {
    get canInstrument() {
      return inner?.canInstrument || instrument !== undefined;
    },
    get process() {
      return !inner || inner.process ? process : undefined;
    },
    get processAsync() {
      return !inner || inner.process || inner.processAsync ? processAsync : undefined;
    },
    getCacheKey(text, file, options) {
      const passed = prepare(file, options);
      return keyOf(inner?.getCacheKey?.(text, file, passed), text, file, passed);
    },
    async getCacheKeyAsync(text, file, options) {
      const passed = prepare(file, options);
      const step: Step<unknown> | undefined = inner?.getCacheKeyAsync ?? inner?.getCacheKey;
      return keyOf(await step?.call(inner, text, file, passed), text, file, passed);
    },
  };
}
