// The worker's end of protocol.ts.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { debug } from '../../../../config/debug';
import { needsNodeLoader, unknownRunner } from '../../../../errors';
import { privately } from '../../../../isolation';
import type { Outcome, Source } from '../../../vm/answers';
import type { Provided } from '../../runner';
import {
  QUESTION_FILE,
  QUESTION_PREFIX,
  REPLY_FILE,
  REPLY_PREFIX,
  type Message,
  type Question,
  type Reply,
} from '../protocol';
import { isInForkedPool, testFile, type Internals } from './internals';

/** As long as Vitest waits for an answer of its own. */
const PATIENCE_MS = 60_000;
const SHORTEST_NAP_MS = 0.05;

// Taken now, before a test can stub them.
const { parse, stringify } = JSON;

const cannotWait = (why: string): Error =>
  needsNodeLoader(
    'mock',
    `Like loadSync(), it has to wait for Vitest's main process, and ${why}. Use await load(), which does not block.`,
  );

function outcomeOf(reply: Reply): Outcome {
  if ('answer' in reply) return reply;
  const { message, code } = reply.failure;
  return { error: Object.assign(new Error(message), { code }) };
}

const outcomesIn = (text: string): Outcome[] => (parse(text) as Reply[]).map(outcomeOf);

/** It counts its naps, since the test may have stopped the clock. */
function blockUntil(file: string): void {
  const never = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const parent = process.ppid;

  for (let waited = 0; !existsSync(file);) {
    if (process.ppid !== parent && isInForkedPool()) throw cannotWait('it has ended');
    if (waited > PATIENCE_MS) throw cannotWait('it has not answered in a minute');

    const nap = SHORTEST_NAP_MS + waited / 20;
    Atomics.wait(never, 0, 0, nap);
    waited += nap;
  }
}

function leaveQuestion(folder: string, text: string): string {
  const file = join(folder, randomUUID());
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(file, text);
    renameSync(file, file + QUESTION_FILE);
  } catch (error) {
    throw cannotWait(`the temporary folder is of no use (${(error as Error).message})`);
  }
  return file;
}

export function connect(provided: Provided, internals: Internals): Source<Question> {
  const { runner, project, folder } = provided;

  function textOf(questions: Question[]): string {
    const asker = { project, environment: internals.environment(), readsFiles: isInForkedPool() };
    return stringify({ ...asker, testFile: testFile(), questions } satisfies Message);
  }

  /** Other plugins see the id first, and an alias must find nothing in it to replace. */
  async function send(text: string): Promise<string> {
    const id = await internals.resolveId(QUESTION_PREFIX + Buffer.from(text).toString('base64url'));
    if (id?.startsWith(REPLY_PREFIX)) return id.slice(REPLY_PREFIX.length);
    throw unknownRunner(runner, "our plugin is not asked to resolve a worker's id");
  }

  function exchangeFiles(text: string): string {
    debug(`waits for Vitest: ${text}`);
    const reply = leaveQuestion(folder, text) + REPLY_FILE;
    send('').catch(() => {});
    blockUntil(reply);

    const replies = readFileSync(reply, 'utf8');
    rmSync(reply);
    return replies;
  }

  return {
    later: async (questions) => outcomesIn(await internals.asImport(send(textOf(questions)))),
    now: (questions) => outcomesIn(privately(() => exchangeFiles(textOf(questions)))),
  };
}
