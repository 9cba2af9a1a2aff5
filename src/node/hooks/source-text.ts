import type { LoadFnOutput } from 'node:module';

const decoder = new TextDecoder();

/** Decodes a loader's source as Node does, which drops a byte-order mark from bytes. */
export const textOf = (source: LoadFnOutput['source']): string =>
  typeof source === 'string' ? source : decoder.decode(source as Uint8Array);
