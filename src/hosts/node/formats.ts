// Node's formats, such as `module-typescript`, in the pipeline's terms and back.
import { TextDecoder } from 'node:util';
import type { LoadFnOutput } from 'node:module';
import type { ModuleCode } from '../../pipeline/host';

type NodeFormat = string | null | undefined;

const KINDS = ['module', 'commonjs'] as const;
// A runner's sandbox may lack the global.
const decoder = new TextDecoder();

export function describeFormat(format: NodeFormat): Pick<ModuleCode, 'format' | 'dialect'> {
  return {
    format: KINDS.find((kind) => format?.startsWith(kind)),
    dialect: format?.endsWith('typescript') ? { typescript: true } : undefined,
  };
}

/** Node's format for our result, given the one that the file had before. */
export function formatForNode<Format extends NodeFormat>(
  { isStripped }: { isStripped: boolean },
  format: Format,
): Format {
  return isStripped ? (format?.replace('-typescript', '') as Format) : format;
}

/** Decodes a loader's source as Node does, which drops a byte-order mark from bytes. */
export const textOf = (source: LoadFnOutput['source']): string =>
  typeof source === 'string' ? source : decoder.decode(source as Uint8Array);
