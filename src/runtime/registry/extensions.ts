// What only some hosts add to the registry, so that a bundle holds no code that it does not use.
import { REGISTRY_NAME } from '../../protocol';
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

/** The same, for the mocks of `mock()`. */
export function stateOfMocks<T extends object>(create: () => T): T {
  const fields = registry();
  fields.mocks ??= create();
  return fields.mocks as T;
}

/** For generated code, in whose text a value cannot travel. */
export function expressionFor(value: unknown): string {
  const values = (registry().values ??= []);
  return `${REGISTRY_NAME}.values[${values.push(value) - 1}]`;
}

/** From now on the listener is called as each ES module has run. */
export function afterEachEsModule(listener: () => void): void {
  const { esm } = registry();
  registry().esm = (id, namespace, facts, access, circumstances) => {
    esm(id, namespace, facts, access, circumstances);
    listener();
  };
}

/** From now on the listener is called after each write of a test's to a binding, and after its undo. */
export function afterEachWrite(listener: () => void): void {
  const earlier = registry().afterWrite;
  registry().afterWrite = () => {
    earlier?.();
    listener();
  };
}

export const announceWrite = (): void => registry().afterWrite?.();

/** For a host whose modules are transformed with `readsInline`. Each use of an import calls `pick`. */
export function addInlineReads(): void {
  registry().pick ??= (box, live) => (box ? box[0] : live);
}
