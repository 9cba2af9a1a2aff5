// Matches the keys of `mocks` and `allow` to modules, by what they resolve to.
import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { aliasedGlob } from '../../errors';
import type { Attributes } from '../../node/channel/protocol';
import { matchesRule, type KeyRule } from '../../node/lookup/key-rules';
import {
  isFailure,
  resolveEitherWay,
  resolveVia,
  type Target,
  type Via,
} from '../../node/lookup/resolve';
import { isPath, toPosix } from '../../node/paths';
import { currentProject } from '../../pipeline/project';

/** A specifier as some module used it. */
export interface Request {
  specifier: string;
  via: Via;
  importer: string;
  /** Absent when it does not resolve. */
  target?: Target;
}

export interface Key extends KeyRule {
  /** What an exact key resolves to from the module that it is written for. */
  target?: Target;
  matches(request: Request): boolean;
}

const found = (result: ReturnType<typeof resolveVia>): Target | undefined =>
  isFailure(result) ? undefined : result;

export const requestOf = (
  specifier: string,
  importer: string,
  via: Via,
  attributes?: Attributes,
): Request => ({
  specifier,
  via,
  importer,
  target: found(resolveVia(specifier, importer, via, attributes)),
});

const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;

function globOf(text: string, owner: string): KeyRule['glob'] {
  if (!/^!|\*|\{.*,.*\}/.test(text)) return undefined;
  const [, negation, climb, pattern] = /^(!(?!\())?((?:\.\.?\/)*)(.*)$/s.exec(text)!;
  const base = climb ? resolve(dirname(owner), climb) : currentProject().root;
  const [alias] = /^[@~#$][\w-]*(?=\/)/.exec(pattern) ?? [];
  if (alias && !climb && !existsSync(join(base, alias))) throw aliasedGlob(text);
  return { base, pattern, isNegated: Boolean(negation) };
}

/** `via` is how the owner, the module that the key is written for, loads its dependencies. */
export function createKey(text: string, owner: string, via: Via): Key {
  const glob = globOf(text, owner);
  const target = glob ? undefined : found(resolveEitherWay(text, owner, via));
  const [name] = (!glob && !isPath(text) && !isBuiltin(text) && PACKAGE_NAME.exec(text)) || [];
  const rule: KeyRule = {
    text,
    owner,
    ids: target ? [target.id] : [],
    isPackage: name !== undefined,
    glob,
  };
  const matches = ({ specifier, importer, target: wanted, via: way }: Request): boolean => {
    if (matchesRule(rule, specifier, importer, wanted?.id)) return true;
    if (glob || !wanted) return false;
    const leadsThere = (from: string): boolean =>
      found(resolveVia(text, from, way))?.id === wanted.id;
    // A dual package is one file to `import` and another to `require`, and each installed copy has its own.
    const isInPackage = name !== undefined && toPosix(wanted.id).includes(`/node_modules/${name}/`);
    return (way !== via && leadsThere(owner)) || (isInPackage && leadsThere(importer));
  };
  return { ...rule, target, matches };
}
