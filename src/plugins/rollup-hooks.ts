// Rollup's plugin interface, which Vite and Vitest share.
import { isAbsolute, normalize } from 'node:path';
import { runAsync } from '../pipeline/steps';
import type { Definition } from './definition';

interface Context {
  resolve(specifier: string, importer: string): Promise<{ id: string } | null>;
}

interface Log {
  code?: string;
  ids?: string[];
}

export interface RollupHooks {
  transform(this: Context, code: string, id: string): Promise<object | null>;
  onLog(level: string, log: Log): boolean;
}

/** A query such as `?raw` or `?vue` makes something else of a file. Vite's version stamps do not. */
const STAMP = /\?[vt]=\w+$/;

export function rollupHooks(definition: () => Definition): RollupHooks {
  return {
    async transform(code, id) {
      const file = normalize(id.replace(STAMP, ''));
      if (!isAbsolute(file)) return null;
      const resolve = async (specifier: string, from: string): Promise<string | undefined> =>
        (await this.resolve(specifier, from))?.id;
      const output = await runAsync(definition().transform({ file, code, resolve }));
      return output ? { code: output.code, map: output.map ?? null } : null;
    },
    // Each module imports itself, to learn its namespace. That is no cycle worth a warning.
    onLog: (_, { code, ids }) => !(code === 'CIRCULAR_DEPENDENCY' && new Set(ids).size === 1),
  };
}
