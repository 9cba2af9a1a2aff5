// What one load has worked out and the next can use. It holds for as long as the host would give the
// same answers.
import type { ModuleHost } from '../host';
import { instanceKey, type ModuleInfo } from '../modules';
import type { Key } from './keys';

export interface Remembered {
  /** The keys that were written for the module and that resolve, by their text. */
  keys: Map<string, Key>;
  /** The URLs of its dependencies from which no import leads back to it. */
  deadEnds: Set<string>;
}

interface Memory {
  revision: number;
  byModule: Map<string, Remembered>;
}

const memories = new WeakMap<ModuleHost, Memory>();

const nothing = (): Remembered => ({ keys: new Map(), deadEnds: new Set() });

export function rememberedOf(host: ModuleHost, root: ModuleInfo): Remembered {
  const revision = host.revision?.();
  if (revision === undefined) return nothing();

  let memory = memories.get(host);
  if (memory?.revision !== revision) {
    memory = { revision, byModule: new Map() };
    memories.set(host, memory);
  }
  const remembered = memory.byModule.get(instanceKey(root)) ?? nothing();
  memory.byModule.set(instanceKey(root), remembered);
  return remembered;
}
