// Which imports a key of `mocks` stands for. A rule is plain data, since a host may match it on
// another thread.
import { dirname, relative, resolve } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { isPath, toPosix } from '../../config/paths';
import type { Matcher } from '../../config/selection';
import { compileGlobPrivately } from '../../pipeline/project';
import { SOURCE_FILE } from '../../transform/dialect';

export interface Glob {
  /** The folder that the pattern starts from. */
  base: string;
  pattern: string;
  isNegated: boolean;
}

export interface KeyRule {
  text: string;
  /** The file that it is written for. */
  owner: string;
  /** What it resolves to from there. */
  ids: string[];
  /** It names a package, wherever that is installed. */
  isPackage: boolean;
  glob?: Glob;
}

/** An identity for a module that does not exist, the same from every importer. */
function nominalId(specifier: string, from: string): string {
  if (!isPath(specifier)) return specifier;
  const [withoutQuery] = specifier.split('?');
  return resolve(dirname(from), withoutQuery).replace(SOURCE_FILE, '');
}

const matchers = new Map<string, Matcher>();

function matcherOf(pattern: string): Matcher {
  const matcher = matchers.get(pattern) ?? compileGlobPrivately(pattern);
  matchers.set(pattern, matcher);
  return matcher;
}

/** A glob is over project files, and never takes the module that it is written for. */
function matchesGlob({ base, pattern, isNegated }: Glob, owner: string, file: string): boolean {
  if (file === owner || isInNodeModules(relative(dirname(owner), file))) return false;

  const path = toPosix(relative(base, file));
  const matches = !path.startsWith('../') && matcherOf(pattern)(path);
  return isNegated ? !matches : matches;
}

/** `id` is what the specifier resolves to, if it does. */
export function matchesRule(
  rule: KeyRule,
  specifier: string,
  importer: string,
  id?: string,
): boolean {
  if (rule.glob) return id !== undefined && isPath(id) && matchesGlob(rule.glob, rule.owner, id);
  if (id === undefined) return nominalId(specifier, importer) === nominalId(rule.text, rule.owner);
  if (rule.ids.includes(id)) return true;
  if (!rule.isPackage || specifier !== rule.text) return false;
  // Deno makes a path of a name that it does not find.
  return isInNodeModules(id) || rule.ids.length === 0;
}
