// The main thread's side of esm-protocol.ts.
import { decode, encode, READY, type Definition, type Questions } from './protocol';
import { installEsmHooks } from '../hooks/install-esm';
import { privately, quietly, unstubbed } from '../../pipeline/isolation';
import { NodeModule } from '../node-module';
import { once } from '../../once';
import { nodeRegistry } from '../state';
import { ownFile } from '../../config/own-files';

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

let send: ((message: string) => string) | undefined;

export function ask<K extends keyof Questions>(
  kind: K,
  question: Parameters<Questions[K]>[0],
): ReturnType<Questions[K]> {
  connect();
  send ??= privately(() =>
    quietly(() => runModuleText('export const send = (m) => import.meta.resolve(m);')),
  ).send as typeof send;
  return decode(unstubbed(() => send!(encode([kind, question]))));
}

export function define(definition: Definition): void {
  connect();
  const { hooks } = nodeRegistry();
  if (hooks.define) hooks.define(definition);
  else ask('define', definition);
}

/** A specifier for `url`. If the hooks are on another thread, it takes the definition along. */
export function defineForImport(definition: Definition, url: string): string {
  if (!nodeRegistry().hooks.define) return encode(['define', { ...definition, resolveTo: url }]);
  define(definition);
  return url;
}

let readyIn = 0;

/** The module that must be imported before `describe` is asked, unless it has been. */
export function pendingReadyUrl(): string | undefined {
  connect();
  const { hooks } = nodeRegistry();
  return readyIn === hooks.esmGeneration ? undefined : READY + hooks.nextId++;
}

export function noteReady(): void {
  readyIn = nodeRegistry().hooks.esmGeneration;
}
