// The main thread's side of protocol.ts.
import { ownFile } from '../../../config/own-files';
import { NO_HISTORY, type History } from '../../../copies/mock/ledger';
import { privately, quietly, unstubbed } from '../../../isolation';
import { once } from '../../../shared/once';
import { capabilities } from '../capabilities';
import { importModule } from '../code-cache/uncached';
import { engine } from '../engine';
import { installEsmHooks } from '../hooks/esm/install';
import { NodeModule } from '../internals';
import { chainGeneration, directLine } from '../thread/esm-hooks';
import { nextId } from '../thread/generated';
import {
  decode,
  encode,
  READY,
  SENDER,
  type Definition,
  type Message,
  type Questions,
} from './protocol';

type Send = (message: string) => string;

let send: Send | undefined;
/** The generation of Node's chain in which `READY` was last imported. */
let readyIn = 0;

const isReady = (): boolean => readyIn === chainGeneration();

/** With no preload, the hooks are installed when something first needs them. */
const connect = once((): void => {
  unstubbed(installEsmHooks);
  directLine()?.startResolving();
});

/** Runs a few lines of ESM at once, as `require` would, and gives their namespace. */
export function runModuleText(text: string): Record<string, unknown> {
  const { importsOnly } = engine();
  if (importsOnly) throw importsOnly.refuse();

  const file = ownFile(`dist/inline-${nextId()}.mjs`);
  const module = new NodeModule(file);
  module.filename = file;
  module._compile(text, file, 'module');
  return module.exports;
}

/** False under --no-experimental-require-module, until `awaitHooks` has run. */
export function canAsk(): boolean {
  connect();
  if (engine().importsOnly) return isReady();
  try {
    send ??= privately(() => quietly(() => runModuleText(SENDER))).send as Send;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_REQUIRE_ESM') throw error;
  }
  return send !== undefined;
}

/** Only after `canAsk` or `awaitHooks`. */
export function ask<Kind extends keyof Questions>(
  kind: Kind,
  question: Parameters<Questions[Kind]>[0],
): ReturnType<Questions[Kind]> {
  const message = [kind, question] as Message;
  const line = directLine();
  if (line && isReady()) return line.reply(message) as ReturnType<Questions[Kind]>;

  const answer = unstubbed(() => (send as Send)(encode(message)));
  return decode(answer);
}

/** Ends a `mock()` there, and gives what the hooks saw while it was in force. */
export function endInHooks(id: number): History {
  const line = directLine();
  if (line) return line.reply(['end', id]) as History;
  return canAsk() ? ask('end', id) : NO_HISTORY;
}

export function define(definition: Definition): void {
  connect();
  const line = directLine();
  if (line) line.define(definition);
  else if (canAsk()) ask('define', definition);
}

/** A specifier for `url`. If the hooks are on another thread, it takes the definition along. */
export function defineForImport(definition: Definition, url: string): string {
  if (!directLine()) return encode(['define', { ...definition, resolveTo: url }]);
  define(definition);
  return url;
}

/** Lets the hooks describe ES modules, which takes one import after each change of the chain. */
export async function awaitHooks(): Promise<void> {
  connect();
  if (isReady()) return;

  const ready = await importModule(READY + nextId());
  send = ready.send as Send;
  readyIn = chainGeneration();
}

/** Like `awaitHooks`, where nothing can be awaited. It says whether they can describe now. */
export function tryToReadyHooks(): boolean {
  connect();
  if (isReady()) return true;
  if (!capabilities.soundSyncHooks || !canAsk()) return false;

  runModuleText(`import '${READY}${nextId()}';`);
  readyIn = chainGeneration();
  return true;
}
