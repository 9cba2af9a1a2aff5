// Matches the keys of `mocks` and `allow` to modules, by what they resolve to.
import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { isPath, packageNameIn, toPosix } from '../../config/paths';
import { aliasedGlob } from '../../errors';
import { currentProject } from '../../pipeline/project';
import type { Outline } from '../../transform/types';
import { resolveEitherWay, type ModuleHost } from '../host';
import { queryOf, type Request, type Target, type Via } from '../modules';
import { matchesRule, type Glob, type KeyRule } from './key-rules';

export interface Key extends KeyRule {
  /** What an exact key resolves to from the module that it is written for. */
  target?: Target;
  matches(request: Request): boolean;
}

/** The module that a key is written for. */
export interface Owner {
  owner: string;
  /** How it loads its dependencies. */
  via: Via;
  rewritten?: Outline['rewritten'];
}

/** A leading `!`, a `*`, or braces with a comma. */
const IS_GLOB = /^!|\*|\{.*,.*\}/;
/** `!(` starts a pattern of its own, and negates nothing. */
const GLOB_PARTS = /^(!(?!\())?((?:\.\.?\/)*)(.*)$/s;
const ALIAS = /^[@~#$][\w-]*(?=\/)/;

function globOf(text: string, owner: string): Glob {
  const [, negation, dots, pattern] = GLOB_PARTS.exec(text) as RegExpExecArray;
  const isNegated = negation !== undefined;
  if (dots) return { base: resolve(dirname(owner), dots), pattern, isNegated };

  const base = currentProject().root;
  const alias = ALIAS.exec(pattern)?.[0];
  if (alias && !existsSync(join(base, alias))) throw aliasedGlob(text);
  return { base, pattern, isNegated };
}

function globKey(text: string, owner: string): Key {
  const rule = { text, owner, ids: [], isPackage: false, glob: globOf(text, owner) };
  return {
    ...rule,
    matches: ({ specifier, importer, target }) =>
      matchesRule(rule, specifier, importer, target?.id),
  };
}

/** './a.js' stands for './a.js?again' too. But './a.js?again' stands for that alone, as does './a.svg?raw'. */
function differByQuery(ofKey: Target | undefined, asked: Target | undefined): boolean {
  if (!ofKey || !asked) return false;
  const isQueryPartOfName = asked.isMadeByQuery || queryOf(ofKey) !== '';
  return isQueryPartOfName && queryOf(ofKey) !== queryOf(asked);
}

export const isSameModule = ({ target: first }: Key, { target: second }: Key): boolean =>
  first?.id === second?.id && !(differByQuery(first, second) && differByQuery(second, first));

function exactKey(host: ModuleHost, text: string, { owner, via, rewritten }: Owner): Key {
  const specifier = rewritten?.find(([written]) => written === text)?.[1] ?? text;
  const { target } = resolveEitherWay(host, specifier, owner, via);
  const isPackage = !isPath(specifier) && !isBuiltin(specifier);
  const packageName = isPackage ? packageNameIn(specifier) : undefined;
  const hasQuery = specifier.includes('?');
  const rule = { text, owner, ids: target ? [target.id] : [], isPackage: Boolean(packageName) };

  function matches(request: Request): boolean {
    const wanted = request.target?.id;
    const mayDiffer = hasQuery || request.target?.isMadeByQuery;
    if (mayDiffer && differByQuery(target, request.target)) return false;
    if (matchesRule(rule, request.specifier, request.importer, wanted)) return true;
    if (wanted === undefined) return false;

    const leadsThereFrom = (from: string): boolean =>
      host.resolve(specifier, from, request.via).target?.id === wanted;
    // A dual package is one file to `import` and another to `require`.
    if (request.via !== via && leadsThereFrom(owner)) return true;
    // The importer may have its own installed copy of the package.
    const isInPackage = rule.isPackage && toPosix(wanted).includes(`/node_modules/${packageName}/`);
    return isInPackage && leadsThereFrom(request.importer);
  }

  return { ...rule, target, matches };
}

/** The part of a key that is plain data. */
export function ruleOf({ text, owner, ids, isPackage, glob }: Key): KeyRule {
  return { text, owner, ids, isPackage, glob };
}

export function createKey(host: ModuleHost, text: string, origin: Owner): Key {
  return IS_GLOB.test(text) ? globKey(text, origin.owner) : exactKey(host, text, origin);
}
