// One file that `require` is about to run, through the pipeline. It runs among a test's stubs.
import { isAbsolute } from 'node:path';
import { isOwnFile } from '../../../../config/own-files';
import { toPath } from '../../../../config/paths';
import { rereadOptions } from '../../../../pipeline/project';
import { runSync } from '../../../../pipeline/steps';
import { hardened } from '../../../../runtime/hardened';
import { describeFormat } from '../../formats';
import { directLine } from '../../thread/esm-hooks';
import { noteReasonOfFile } from '../../thread/loading';
import { attempt } from '../guard';
import { sharedInstanceOf, wasHandedOver } from '../shared-instance';
import { selfUnderRequire } from '../required-modules';

/** What Node is to compile. */
export interface Compilation {
  code: string;
  format: string | undefined;
  /** It is an ES module with our tail. */
  isModule: boolean;
}

// Taken now, before a test can stub it.
const isAbsolutePath = isAbsolute;
const seenFiles = hardened(new Set<string>());

function transformed(name: string, given: Compilation, looksUnchanged: boolean): Compilation {
  const { code, format } = given;
  const file = toPath(name);
  if (!isAbsolutePath(file) || isOwnFile(file) || wasHandedOver(file, code)) return given;

  if (seenFiles.has(file)) rereadOptions();
  seenFiles.add(file);

  const self = selfUnderRequire(file, format);
  const module = { file, code, self, looksUnchanged, ...describeFormat(format) };
  const instance = sharedInstanceOf(module, { format, run: (start) => runSync(start()) });
  noteReasonOfFile(file, instance.skipped);

  // Its import of itself will need the resolve hook.
  const isModule = instance.kind === 'module';
  if (isModule) directLine()?.startResolving();

  return { code: instance.source, format: instance.format ?? undefined, isModule };
}

/** It never throws. Whatever it cannot transform goes to Node as it came. */
export function compilationOf(
  name: string,
  code: string,
  format: string | undefined,
  { looksUnchanged }: { looksUnchanged: boolean },
): Compilation {
  const given = { code, format, isModule: false };
  // Another hook may pass on a Buffer, or nothing, which is for Node to judge.
  if (typeof code !== 'string') return given;
  return attempt(name, code, () => transformed(name, given, looksUnchanged)) ?? given;
}
