// The long texts of the tails, which the hooks keep so that V8 need not read them in each module.
// That saves 6% of the CPU time that the hook adds to 3,000 modules, and 2.5% of a test file's instructions.
// All of this runs under a test's stubs.
import { lastIndexOf, slice } from '../../../shared/captured';
import { onFirstNeed } from '../../../isolation';
import type { FileResult } from '../../../pipeline/host';
import type { Access } from '../../../protocol';
import { hardened } from '../../../runtime/hardened';
import { withRealEval } from '../../../runtime/registry/real-eval';
import type { TextsApart } from '../../../transform/types';
import { thread, type TakeTexts } from './layout';

const NO_EVAL =
  'the global eval has been replaced for good, and the handle needs it. Use the handle before that.';

const errors = onFirstNeed((): typeof import('../../../errors') => require('../../../errors'));

const byNumber = hardened(new Map<number, TextsApart & { file: string }>());
/** A file that is loaded again and again keeps its number, and so its texts are kept once. */
const lastOfFile = hardened(new Map<string, number>());

const takeTexts: TakeTexts = (number, evaluate) => {
  const { file, facts, accessor } = byNumber.get(number)!;
  let made: Access | undefined;

  function access(slot: number, write?: boolean, value?: unknown): unknown {
    made ??= withRealEval(() => evaluate(accessor) as Access);
    if (!made) throw errors().outOfReach(file, NO_EVAL);
    return made(slot, write, value);
  }
  return { facts, access };
};

function numberOf(file: string, texts: TextsApart): number {
  const last = lastOfFile.get(file) ?? -1;
  const kept = byNumber.get(last);
  if (kept?.facts === texts.facts && kept.accessor === texts.accessor) return last;

  const number = byNumber.size;
  byNumber.set(number, { ...texts, file });
  lastOfFile.set(file, number);
  return number;
}

/** The preload calls this. Only the installed copy that it belongs to sets texts apart. */
export function offerTexts(): void {
  thread().takeTexts = takeTexts;
}

/** The code of a result, once any texts that it has apart are where its tail will look for them. */
export function codeToRun(file: string, result: FileResult): string {
  const { code } = result;
  const texts = result.skipped === undefined ? result.apart : undefined;
  if (!texts) return code;

  const start = lastIndexOf(code, texts.placeholder);
  const end = start + texts.placeholder.length;
  return slice(code, 0, start) + numberOf(file, texts) + slice(code, end);
}

export const hasOfferedTexts = (): boolean => thread().takeTexts === takeTexts;
