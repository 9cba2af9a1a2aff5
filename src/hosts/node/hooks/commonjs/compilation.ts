// One file that `require` is about to run, through the pipeline.
import { isAbsolute } from 'node:path';
import { isOwnFile } from '../../../../config/own-files';
import { toPath } from '../../../../config/paths';
import { isWorkingPrivately } from '../../../../isolation';
import { rereadOptions } from '../../../../pipeline/project';
import { runSync } from '../../../../pipeline/steps';
import { sharedText, transformForNode } from '../../coverage/runnable';
import { describeFormat, formatForNode } from '../../formats';
import { directLine } from '../../thread/esm-hooks';
import { noteReasonOfFile } from '../../thread/out-of-reach';
import { guarded } from '../guard';
import { wasHandedOver } from '../handed-over';
import { selfUnderRequire } from '../required-modules';

/** What Node is to compile. */
export interface Compilation {
  code: string;
  format: string | undefined;
  /** It is an ES module with our tail. */
  isModule: boolean;
}

const seenFiles = new Set<string>();

function transformed(name: string, given: Compilation, looksUnchanged: boolean): Compilation {
  const { code, format } = given;
  const file = toPath(name);
  if (!isAbsolute(file) || isOwnFile(file) || wasHandedOver(file, code)) return given;

  if (seenFiles.has(file)) rereadOptions();
  seenFiles.add(file);

  const self = selfUnderRequire(file, format);
  const module = { file, code, self, looksUnchanged, ...describeFormat(format) };
  const runnable = runSync(transformForNode(module));
  noteReasonOfFile(file, runnable.skipped);

  // Its import of itself will need the resolve hook.
  const isModule = runnable.skipped === undefined && runnable.format === 'module';
  if (isModule) directLine()?.startResolving();

  return { code: sharedText(file, runnable), format: formatForNode(runnable, format), isModule };
}

/** It never throws. Whatever it cannot transform goes to Node as it came. */
export function compilationOf(
  name: string,
  code: string,
  format: string | undefined,
  { looksUnchanged = false } = {},
): Compilation {
  const given = { code, format, isModule: false };
  // Another hook may pass on a Buffer, or nothing, which is for Node to judge.
  if (typeof code !== 'string' || isWorkingPrivately()) return given;
  return guarded(name, code, () => transformed(name, given, looksUnchanged)) ?? given;
}
