import type { Host } from '../runtime/host';

/** What Node, or a bundle, says for itself. runners.ts adds the rest. */
export type Platform = Omit<Host, 'isAssertionFrame' | 'switchedOff'>;
