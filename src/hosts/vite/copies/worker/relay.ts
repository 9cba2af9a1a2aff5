// A thread that carries the messages of protocol.ts, while the test's own thread is blocked.
import { connect } from 'node:net';
import { workerData, type MessagePort } from 'node:worker_threads';

export interface RelayData {
  address: string;
  port: MessagePort;
  /** Its one number is set to 1 when a reply is on the port. */
  signal: Int32Array;
}

const { address, port, signal } = workerData as RelayData;

function reply(line: string): void {
  port.postMessage(line);
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
}

const socket = connect(address).setEncoding('utf8');
let received = '';
let failure = 'the connection has closed';

const fail = (): void =>
  reply(
    JSON.stringify({ failure: { message: `Vitest's main process is out of reach: ${failure}` } }),
  );

let isAwaited = false;

socket.on('data', (chunk: string) => {
  received += chunk;
  if (!chunk.endsWith('\n')) return;
  isAwaited = false;
  reply(received);
  received = '';
});
socket.on('error', ({ message }) => (failure = message));
socket.on('close', () => isAwaited && fail());

port.on('message', (line: string) => {
  if (socket.destroyed) return fail();
  isAwaited = true;
  socket.write(`${line}\n`);
});
