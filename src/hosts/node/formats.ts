// Node's formats, such as `module-typescript`, in the pipeline's terms and back.
import { TextDecoder } from 'node:util';
import type { LoadFnOutput } from 'node:module';
import { endsWith, startsWith } from '../../shared/captured';
import type { ModuleCode } from '../../pipeline/host';
import type { ModuleFormat } from '../../transform/types';

export type NodeFormat = string | null | undefined;

// A runner's sandbox may lack the global.
const decoder = new TextDecoder();

/** This and `describeFormat` may run under a test's stubs. */
export function kindOf(format: NodeFormat): ModuleFormat | undefined {
  if (!format) return undefined;
  if (startsWith(format, 'module')) return 'module';
  return startsWith(format, 'commonjs') ? 'commonjs' : undefined;
}

export function describeFormat(format: NodeFormat): Pick<ModuleCode, 'format' | 'dialect'> {
  return {
    format: kindOf(format),
    dialect: format && endsWith(format, 'typescript') ? { typescript: true } : undefined,
  };
}

/** Node's format for our result, given the one that the file had before. */
export const formatForNode = (
  { isStripped }: { isStripped: boolean },
  format: NodeFormat,
): NodeFormat => (isStripped ? format?.replace('-typescript', '') : format);

/** Decodes a loader's source as Node does, which drops a byte-order mark from bytes. */
export const textOf = (source: LoadFnOutput['source']): string =>
  typeof source === 'string' ? source : decoder.decode(source as Uint8Array);
