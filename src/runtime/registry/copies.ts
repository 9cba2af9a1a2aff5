// A copy has the same tail as the shared instance, and must not take its place in the registry. So
// whoever runs a copy announces it first, by its URL or its `module` object.
import { registry } from './layout';
import type { CopyLinks, ModuleRecord } from './records';

export interface AwaitedCopy {
  links: CopyLinks;
  /** The values of the option `replace`. */
  replacements?: object;
  /** Called when its tail has run. */
  onRecord(record: ModuleRecord): void;
}

interface RecordOfCopy extends ModuleRecord {
  links?: CopyLinks;
}

/** It gives nothing for a shared module. */
export const copyLinksOf = ({ links }: RecordOfCopy): CopyLinks | undefined => links;

export const isCopy = (record: ModuleRecord): boolean => copyLinksOf(record) !== undefined;

/** For a copy that has no record, as one of a file that is marked 'none'. */
export function noteReasonOfCopy(exports: object, reason: string): void {
  (registry().skippedCopies ??= new WeakMap()).set(exports, reason);
}

export const reasonOfCopy = (exports: object): string | undefined =>
  registry().skippedCopies?.get(exports);

export function awaitCopy(key: unknown, { links, replacements, onRecord }: AwaitedCopy): void {
  if (replacements) registry().replacements.set(key, replacements);
  registry().awaitedCopies.set(key, (record: RecordOfCopy) => {
    record.links = links;
    onRecord(record);
  });
}

export function stopAwaitingCopy(key: unknown): void {
  registry().awaitedCopies.delete(key);
  registry().replacements.delete(key);
}

/** Hands a record to whoever awaits a copy under this key. It says whether anyone did. */
export function offerAsCopy(key: unknown, record: ModuleRecord): boolean {
  const adopt = registry().awaitedCopies.get(key);
  adopt?.(record);
  return adopt !== undefined;
}
