import type { Host } from '../runtime/host';

/** What Node, or a bundle, says for itself. runners.ts adds the rest. */
export interface Platform extends Omit<Host, 'isReadByLibrary' | 'switchedOff'> {
  /** Where a stack does not show who reads a name: whether libraries are known to look for it. */
  isProbe?(name: string): boolean;
}
