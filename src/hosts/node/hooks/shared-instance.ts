// What Node is to run as a file's shared instance, for `import` and for `require`. It is called under
// a test's stubs, and sets them aside only for a file that needs work.
import { isDebugging } from '../../../config/debug';
import { onFirstNeed } from '../../../isolation';
import type { HostModule, ResolveFile } from '../../../pipeline/host';
import { knownResult } from '../../../pipeline/known-result';
import { currentProject } from '../../../pipeline/project';
import type { MaybePromise, Steps } from '../../../pipeline/steps';
import { isCoverageRead } from '../coverage/measuring';
import type { SharedInstance } from '../transform';
import type { NodeFormat } from '../formats';
import { requestFor } from '../request';
import { reasonOfFile } from '../thread/loading';
import { codeToRun } from '../thread/texts';
import { attempt, guarded } from './guard';
import { hardened } from '../../../runtime/hardened';

interface Settings<Result> {
  /** The format in which Node gave it. */
  format: NodeFormat;
  /** Text that must come last. */
  ending?: string;
  resolve?: ResolveFile;
  /** Runs the pipeline in the way of the hook that asks. */
  run(start: () => Steps<SharedInstance>): Result;
}

const pipeline = onFirstNeed((): typeof import('../transform') => require('../transform'));

/** With coverage or EXPROPRIATE_DEBUG, even a cached file has to go through the pipeline. */
const isEachFileWork = (): boolean => isCoverageRead || isDebugging();

function knownInstance(
  module: HostModule,
  { format, ending = '' }: Settings<unknown>,
): SharedInstance | undefined {
  const result = isEachFileWork() ? undefined : knownResult(currentProject(), requestFor(module));
  if (!result) return undefined;

  const ready = result.skipped === undefined ? result : undefined;
  // Where characters have moved, a source map has to be made.
  if (ready?.map) return undefined;

  const source = codeToRun(module.file, result) + ending;
  return { source, format, skipped: result.skipped, kind: ready?.format };
}

/** It never throws. Whatever it cannot transform goes to Node as it came. */
export function sharedInstanceOf<Result extends MaybePromise<SharedInstance>>(
  module: HostModule,
  settings: Settings<Result>,
): Result | SharedInstance {
  const { file, code } = module;
  const transform = (): Result => settings.run(() => pipeline().transformShared(module, settings));

  return (
    attempt(file, code, () => knownInstance(module, settings)) ??
    guarded(file, code, transform) ?? {
      source: code,
      format: settings.format,
      skipped: reasonOfFile(file),
      kind: undefined,
    }
  );
}

/** One CommonJS file can pass both the ESM hooks and the CommonJS hook. It must be transformed once. */
const handedOver = hardened(new Map<string, string>());

export function noteHandedOver(file: string, text: string): void {
  handedOver.set(file, text);
}

/** Whether this is the text that the ESM hooks last gave Node for that file. */
export const wasHandedOver = (file: string, text: string): boolean => handedOver.get(file) === text;
