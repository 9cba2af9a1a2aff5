// The one probe of Node's internals that must be made before capabilities.ts can be loaded.
import type { Crc32 } from '../../../pipeline/cache/crc32';

/** A native function aborts the process if it is called wrongly, so later Nodes go without. */
const LAST_TESTED_MAJOR = 26;
/** The standard check of this sum. */
const CHECK = { text: '123456789', sum: 0xcbf43926 };

/**
 * The function behind `zlib.crc32`, which `process.binding` gives from 20.19 to 26.15 with no warning.
 * Without it node:zlib is loaded, which takes about 3 ms.
 */
export function crc32WithoutZlib(): Crc32 | undefined {
  const { binding } = process as { binding?(name: string): { crc32?: Crc32 } };
  // Under --pending-deprecation it is wrapped in a function of another name, which warns.
  if (binding?.name !== 'binding') return undefined;
  if (parseInt(process.versions.node) > LAST_TESTED_MAJOR) return undefined;
  try {
    const { crc32 } = binding('zlib');
    return crc32?.(CHECK.text, 0) === CHECK.sum ? crc32 : undefined;
  } catch {
    // The permission model forbids it.
    return undefined;
  }
}
