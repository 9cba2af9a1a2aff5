// The plugin's end of protocol.ts. It loads nothing more until a test asks something.
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { debug } from '../../../../config/debug';
import type { Message, Reply } from '../protocol';

export type Answer = (message: Message) => Promise<unknown>;

export interface Listener {
  address: string;
  close(): void;
}

/** The path of a socket has room for about 100 bytes. */
const LONGEST_FOLDER = 70;

async function replyTo(line: string, answer: Answer): Promise<Reply> {
  try {
    return { answer: await answer(JSON.parse(line) as Message) };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    return { failure: { message, code } };
  }
}

/** A worker has one question open at a time. */
function serve(socket: Socket, answer: Answer): void {
  let received = '';
  socket.setEncoding('utf8').unref();
  // A worker is ended without notice.
  socket.on('error', () => {});
  socket.on('data', async (chunk: string) => {
    received += chunk;
    if (!received.endsWith('\n')) return;
    const line = received;
    received = '';
    socket.write(`${JSON.stringify(await replyTo(line, answer))}\n`);
  });
}

/** Only this user can enter the folder. */
function makeFolder(): string {
  const isTooLong = process.platform !== 'win32' && Buffer.byteLength(tmpdir()) > LONGEST_FOLDER;
  return mkdtempSync(join(isTooLong ? '/tmp' : tmpdir(), 'expropriate-'));
}

/** It gives nothing where no socket can be made. That must not fail the tests that need none. */
export function listen(answer: Answer): Listener | undefined {
  const giveUp = (error: Error): undefined => void debug(`no socket for load(): ${error.message}`);
  let folder: string;
  try {
    folder = makeFolder();
  } catch (error) {
    return giveUp(error as Error);
  }

  const isWindows = process.platform === 'win32';
  const address = isWindows ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, 'socket');
  const server = createServer((socket) => serve(socket, answer));
  server.on('error', giveUp).listen(address).unref();

  function close(): void {
    server.close();
    rmSync(folder, { recursive: true, force: true });
  }
  return { address, close };
}
