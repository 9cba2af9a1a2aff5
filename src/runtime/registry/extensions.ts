// What only some hosts add to the registry, so that a bundle holds no code that it does not use.
import { registry } from './layout';
import type { ModuleRecord } from './records';

export const hasPublisher = (): boolean => registry().publish !== undefined;

export function setPublisher(publish: (record: ModuleRecord) => void): void {
  registry().publish = publish;
}

/** A module that publishes a name has loaded a publisher by now, if its host had none. */
export function publishNames(record: ModuleRecord): void {
  registry().publish?.(record);
}

/** Generated code calls `expose` when a plugin has the option `global`. */
export function setExposer(expose: (globalName: string) => void): void {
  registry().expose = expose;
}

/** What a host's loader hooks share between installed copies. The first to ask makes it. */
export function stateOfHooks<T extends object>(create: () => T): T {
  const fields = registry();
  fields.hooks ??= create();
  return fields.hooks as T;
}

/** For a host whose modules are transformed with `readsInline`. Each use of an import calls `pick`. */
export function addInlineReads(): void {
  registry().pick ??= (box, live) => (box ? box[0] : live);
}
