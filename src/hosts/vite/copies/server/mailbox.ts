// The folder for the questions that cannot be awaited. The first worker that has one makes it.
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { debug } from '../../../../config/debug';
import { QUESTION_FILE, REPLY_FILE } from '../protocol';

interface Mailbox {
  folder: string;
  /** Starts to answer each question that is there. */
  look(): void;
  remove(): void;
}

/**
 * A worker says when to look. But a process that has just logged much cannot get another word out
 * until its event loop runs, which it does not while it waits for us.
 */
const LOOKS_ANYWAY_MS = 250;

export function openMailbox(replyTo: (message: string) => Promise<string>): Mailbox {
  const folder = join(tmpdir(), `expropriate-${randomUUID()}`);

  async function answer(name: string): Promise<void> {
    const file = join(folder, basename(name, QUESTION_FILE));
    renameSync(file + QUESTION_FILE, file);
    writeFileSync(file, await replyTo(readFileSync(file, 'utf8')));
    renameSync(file, file + REPLY_FILE);
  }

  function look(): void {
    const isMade = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
    const names = isMade ? readdirSync(folder) : [];
    for (const name of names.filter((each) => each.endsWith(QUESTION_FILE))) {
      answer(name).catch((error) => debug(`no reply for a worker: ${error}`));
    }
  }

  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  // After Ctrl-C, Vitest exits without closing.
  process.once('exit', remove);
  setInterval(look, LOOKS_ANYWAY_MS).unref();
  return { folder, look, remove };
}
