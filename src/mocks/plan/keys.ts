// Matches the keys of `mocks` and `allow` to modules, by what they resolve to.
import { dirname, relative, resolve, sep } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { compileGlobPrivately, currentProject } from '../../pipeline/project';
import {
  isFailure,
  resolveEitherWay,
  resolveVia,
  type Target,
  type Via,
} from '../../node/lookup/resolve';
import { SOURCE_FILE } from '../../transform/dialect';

/** A specifier as some module used it. */
export interface Request {
  specifier: string;
  via: Via;
  importer: string;
  /** Absent when it does not resolve. */
  target?: Target;
}

export interface Key {
  text: string;
  isGlob: boolean;
  /** What an exact key resolves to from the module that it is written for. */
  target?: Target;
  matches(request: Request): boolean;
}

const found = (result: ReturnType<typeof resolveVia>): Target | undefined =>
  isFailure(result) ? undefined : result;

export const requestOf = (specifier: string, importer: string, via: Via): Request => ({
  specifier,
  via,
  importer,
  target: found(resolveVia(specifier, importer, via)),
});

const toPosix = (path: string): string => path.split(sep).join('/');

export function relativeSpecifier(from: string, file: string): string {
  const path = toPosix(relative(dirname(from), file));
  return path.startsWith('../') ? path : `./${path}`;
}

/** An identity for a module that does not exist, the same from every importer. */
export const nominalId = (specifier: string, from: string): string =>
  /^[./]/.test(specifier) ? resolve(dirname(from), specifier).replace(SOURCE_FILE, '') : specifier;

function globKey(text: string, owner: string): Key {
  const [, negation, climb, pattern] = /^(!(?!\())?((?:\.\.?\/)*)(.*)$/s.exec(text)!;
  const base = climb ? resolve(dirname(owner), climb) : currentProject().root;
  const isMatch = compileGlobPrivately(pattern);
  const matches = ({ target }: Request): boolean => {
    if (!target?.url.startsWith('file:') || target.id === owner) return false;
    if (isInNodeModules(relative(dirname(owner), target.id))) return false;
    const path = toPosix(relative(base, target.id));
    return (!path.startsWith('../') && isMatch(path)) !== Boolean(negation);
  };
  return { text, isGlob: true, matches };
}

/** `via` is how the owner, the module that the key is written for, loads its dependencies. */
export function createKey(text: string, owner: string, via: Via): Key {
  if (/^!|\*|\{.*,.*\}/.test(text)) return globKey(text, owner);
  const target = found(resolveEitherWay(text, owner, via));
  const matches = (request: Request): boolean => {
    if (!request.target) {
      return nominalId(request.specifier, request.importer) === nominalId(text, owner);
    }
    if (request.target.id === target?.id) return true;
    // A dual package is one file to `import`, and another to `require`.
    return (
      request.via !== via && request.target.id === found(resolveVia(text, owner, request.via))?.id
    );
  };
  return { text, isGlob: false, target, matches };
}
