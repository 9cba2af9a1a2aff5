// The sum that shows an entry to be whole. It has to be native, since it covers every source.
import { once } from '../../shared/once';

type Crc32 = (data: string | Uint8Array, start: number) => number;

/** node:zlib loads all of Node's streams, so a process that keeps no cache goes without. */
export const loadCrc32 = once((): Crc32 => process.getBuiltinModule('node:zlib').crc32);
