import { join } from 'node:path';
import { workingDirectory } from '../config/find';
import { requireFrom, resolve } from '../hosts/node/lookup/resolve';

export interface Origin {
  /** The module that required the library. An ES module that imports it is none. */
  requirer?: NodeJS.Module;
  caller(): string;
}

export interface Located {
  /** A path, or the name of a builtin. */
  file: string;
  from: string;
  parent?: NodeJS.Module;
}

/**
 * Resolves from the requirer, as the originals do. Where they would fail, it tries the caller.
 * With no requirer, they use the working directory.
 */
export function locate(path: string, { requirer, caller }: Origin): Located {
  const resolvesFrom = (from: string): boolean =>
    resolve(path, from, 'require').target !== undefined;
  if (requirer?.filename && resolvesFrom(requirer.filename)) {
    return {
      file: requireFrom(requirer.filename).resolve(path),
      from: requirer.filename,
      parent: requirer,
    };
  }
  const bases = requirer?.filename ? [caller()] : [caller(), join(workingDirectory(), '[eval]')];
  const from = bases.find(resolvesFrom) ?? requirer?.filename ?? caller();
  return { file: requireFrom(from).resolve(path), from };
}
