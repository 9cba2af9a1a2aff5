// The way to the ESM hooks of this thread, whichever installed copy has registered them.
import type { Definition, Message } from '../channel/protocol';
import { thread } from './layout';

/** What hooks offer if they run on this very thread. It saves encoding a message. */
export interface DirectLine {
  define(definition: Definition): void;
  reply(message: Message): unknown;
  /** Adds the resolve hook, which is put off until ESM needs it. */
  startResolving(): void;
}

export interface Installation {
  /** Puts the hooks first in Node's chain, each time it is called. */
  register(): void;
  directLine?: DirectLine;
}

export function installOnThread({ register, directLine }: Installation): void {
  const fields = thread();
  fields.define = directLine?.define;
  fields.reply = directLine?.reply;
  fields.startResolving = directLine?.startResolving;
  fields.moveToFront = () => {
    noteChainChanged();
    register();
  };
  moveToFront();
}

export const hasEsmHooks = (): boolean => thread().moveToFront !== undefined;

export function moveToFront(): void {
  thread().moveToFront?.();
}

/** It gives nothing if the hooks run on another thread. */
export function directLine(): DirectLine | undefined {
  const fields = thread();
  return fields.define ? (fields as DirectLine) : undefined;
}

/** It counts up each time a loader comes or goes. What Node resolved before that may no longer hold. */
export const chainGeneration = (): number => thread().esmGeneration;

export function noteChainChanged(): void {
  thread().esmGeneration++;
}
