// The worker's end of protocol.ts.
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { ownFile } from '../../../../config/own-files';
import { needsNodeLoader } from '../../../../errors';
import type { Message, Reply } from '../protocol';
import type { RelayData } from './relay';

/** Far longer than any transform, so that a thread that has died cannot hang the run. */
const PATIENCE_MS = 300_000;

const { parse, stringify } = JSON;

function startRelay(address: string): RelayData {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  // With no flags and no variables, it runs none of the test's preloads.
  new Worker(ownFile('dist/hosts/vite/copies/worker/relay.js'), {
    workerData: { address, port: port2, signal },
    transferList: [port2],
    execArgv: [],
    env: {},
  }).unref();
  return { address, port: port1, signal };
}

/** A vm pool runs this file again for each test file. They all have one `process`, and need one thread. */
const relays = process as unknown as Record<symbol, RelayData | undefined>;
const keyOf = (address: string): symbol => Symbol.for(`expropriate ${address}`);

export const relayTo = (address: string): RelayData =>
  (relays[keyOf(address)] ??= startRelay(address));

export function ask(address: string, message: Message): unknown {
  const { port, signal } = relayTo(address);
  Atomics.store(signal, 0, 0);
  port.postMessage(stringify(message));
  Atomics.wait(signal, 0, 0, PATIENCE_MS);

  const received = receiveMessageOnPort(port);
  if (!received) {
    // A reply that came late would be taken for that of the next question.
    delete relays[keyOf(address)];
    throw needsNodeLoader('load', "Vitest's main process does not answer.");
  }
  const reply = parse(received.message) as Reply;
  if ('answer' in reply) return reply.answer;
  throw Object.assign(new Error(reply.failure.message), { code: reply.failure.code });
}
