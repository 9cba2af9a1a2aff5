// The main thread's side of protocol.ts.
import {
  decode,
  encode,
  READY,
  SENDER,
  type Definition,
  type Message,
  type Questions,
} from './protocol';
import { installEsmHooks } from '../hooks/install-esm';
import { privately, quietly, unstubbed } from '../../pipeline/isolation';
import { importModule } from '../dynamic-code';
import { NodeModule } from '../node-module';
import { once } from '../../once';
import { nodeRegistry } from '../state';
import { ownFile } from '../../config/own-files';
import { capabilities } from '../capabilities';

/** Runs a few lines of ESM at once, as `require` would, and gives their namespace. */
export function runModuleText(text: string): Record<string, unknown> {
  const { hooks } = nodeRegistry();
  const file = ownFile(`dist/inline-${hooks.nextId++}.mjs`);
  const module = new NodeModule(file);
  module.filename = file;
  module._compile(text, file, 'module');
  return module.exports;
}

const connect = once((): void => {
  unstubbed(installEsmHooks);
  nodeRegistry().hooks.startResolving?.();
});

type Send = (message: string) => string;
let send: Send | undefined;
/** The `esmGeneration` in which `READY` was last imported. */
let readyIn = 0;

/** False under --no-experimental-require-module, until `awaitHooks` has run. */
export function canAsk(): boolean {
  connect();
  try {
    send ??= privately(() => quietly(() => runModuleText(SENDER))).send as Send;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_REQUIRE_ESM') throw error;
  }
  return send !== undefined;
}

/** Only after `canAsk` or `awaitHooks`. */
export function ask<K extends keyof Questions>(
  kind: K,
  question: Parameters<Questions[K]>[0],
): ReturnType<Questions[K]> {
  connect();
  const { reply, esmGeneration } = nodeRegistry().hooks;
  const message = [kind, question] as Message;
  return reply && readyIn === esmGeneration
    ? (reply(message) as ReturnType<Questions[K]>)
    : decode(unstubbed(() => send!(encode(message))));
}

export function define(definition: Definition): void {
  connect();
  const { hooks } = nodeRegistry();
  if (hooks.define) hooks.define(definition);
  else if (canAsk()) ask('define', definition);
}

/** A specifier for `url`. If the hooks are on another thread, it takes the definition along. */
export function defineForImport(definition: Definition, url: string): string {
  if (!nodeRegistry().hooks.define) return encode(['define', { ...definition, resolveTo: url }]);
  define(definition);
  return url;
}

/** The module that must be imported before `describe` is asked, unless it has been. */
function pendingReadyUrl(): string | undefined {
  connect();
  const { hooks } = nodeRegistry();
  return readyIn === hooks.esmGeneration ? undefined : READY + hooks.nextId++;
}

/** Lets the hooks describe ES modules. Where they run on another thread, that takes an import. */
export async function awaitHooks(): Promise<void> {
  const url = pendingReadyUrl();
  if (url === undefined) return;
  send = (await importModule(url)).send as Send;
  readyIn = nodeRegistry().hooks.esmGeneration;
}

/** Like `awaitHooks`, where nothing can be awaited. It says whether they can describe now. */
export function hooksAreReady(): boolean {
  const url = pendingReadyUrl();
  if (url === undefined) return true;
  if (!capabilities.soundSyncHooks || !canAsk()) return false;
  runModuleText(`import '${url}';`);
  readyIn = nodeRegistry().hooks.esmGeneration;
  return true;
}
