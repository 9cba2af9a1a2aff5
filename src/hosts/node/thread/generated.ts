// What generated modules fetch as they run, since values cannot travel in their text.
import type { Importer } from '../../../copies/host';
import type { Parcel } from '../channel/protocol';
import { thread } from './layout';

/** A number that no other URL of this thread has. */
export const nextId = (): number => thread().nextId++;

/** For any number of modules that name this key. */
export function leaveParcel(key: string, parcel: Parcel): void {
  thread().parcels.set(key, parcel);
}

/** For the one module of this URL. It stays until that has run, which may be in a later import. */
export function leaveParcelOnce(url: string, parcel: Parcel): void {
  leaveParcel(url, (receiver) => {
    thread().parcels.delete(url);
    parcel(receiver);
  });
}

export const isParcelWaiting = (url: string): boolean => thread().parcels.has(url);

/** The `import()` of a copy that may make one from text, with `eval`. */
export function leaveImporter(urlOfCopy: string, importer: Importer): void {
  thread().importers.set(urlOfCopy, importer);
}
