// A copy has the same tail as the shared instance, and must not take its place in the registry. So
// whoever runs a copy announces it first, by its URL or its `module` object.
import type { BindingFacts } from '../../protocol';
import { hardened } from '../hardened';
import { registry, type CopyFields } from './layout';
import type { CopyLinks, ImportSource, ModuleRecord } from './records';

export interface AwaitedCopy {
  links: CopyLinks;
  /** The values of the option `replace`. */
  replacements?: object;
  /** Called when its tail has run. */
  onRecord(record: ModuleRecord): void;
}

/** A copy's links as they stand on its record, where other releases read them in this shape. */
interface RecordOfCopy extends ModuleRecord {
  dependency?: CopyLinks['dependency'];
  mockedImport?(facts: BindingFacts): StoredSource;
}

type StoredSource = ((value: unknown) => void) | true | undefined;

function toStored(source: ImportSource): StoredSource {
  if (source.kind === 'real') return undefined;
  return source.kind === 'own-variable' ? true : source.set;
}

function fromStored(stored: StoredSource): ImportSource {
  if (stored === undefined) return { kind: 'real' };
  return stored === true ? { kind: 'own-variable' } : { kind: 'mock-module', set: stored };
}

export const isCopy = ({ dependency }: RecordOfCopy): boolean => dependency !== undefined;

/** It gives nothing for a shared module. */
export function copyLinksOf({ dependency, mockedImport }: RecordOfCopy): CopyLinks | undefined {
  if (!dependency) return undefined;
  return { dependency, sourceOfImport: (facts) => fromStored(mockedImport?.(facts)) };
}

/** It stands apart from `awaitCopy`, so that the record holds on to the links alone. */
function link(record: RecordOfCopy, links: CopyLinks): void {
  // V8 takes a function that is written straight into a property to be long-lived, with all it holds.
  const mockedImport = (facts: BindingFacts): StoredSource => toStored(links.sourceOfImport(facts));
  record.dependency = links.dependency;
  record.mockedImport = mockedImport;
}

export function createCopyFields(): CopyFields {
  return { awaitedCopies: hardened(new Map()), replacements: hardened(new Map()) };
}

export function awaitCopy(key: unknown, { links, replacements, onRecord }: AwaitedCopy): void {
  if (replacements) registry().replacements.set(key, replacements);
  registry().awaitedCopies.set(key, (record) => {
    link(record, links);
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
