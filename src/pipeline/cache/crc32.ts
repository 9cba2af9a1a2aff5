// The sum that shows an entry to be whole. It has to be native, since it covers every source.

export type Crc32 = (data: string | Uint8Array, start: number) => number;

let chosen: Crc32 | undefined;

/** For a host that has the same function at hand. node:zlib would load all of Node's streams. */
export function offerCrc32(own: Crc32 | undefined): void {
  chosen ??= own;
}

export const loadCrc32 = (): Crc32 => (chosen ??= process.getBuiltinModule('node:zlib').crc32);
