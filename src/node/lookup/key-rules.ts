// Which imports a key of `mocks` stands for. A rule is plain data, since the hooks thread needs it too.
import { dirname, relative, resolve } from 'node:path';
import { isInNodeModules } from '../../config/files';
import type { Matcher } from '../../config/selection';
import { compileGlobPrivately } from '../../pipeline/project';
import { SOURCE_FILE } from '../../transform/dialect';
import { isPath, toPosix } from '../paths';

export interface KeyRule {
  text: string;
  /** The file that it is written for. */
  owner: string;
  /** What it resolves to from there. */
  ids: string[];
  /** It names a package, wherever that is installed. */
  isPackage: boolean;
  glob?: { base: string; pattern: string; isNegated: boolean };
}

/** An identity for a module that does not exist, the same from every importer. */
export const nominalId = (specifier: string, from: string): string =>
  isPath(specifier)
    ? resolve(dirname(from), specifier.split('?')[0]).replace(SOURCE_FILE, '')
    : specifier;

const globs = new Map<string, Matcher>();

function matchesGlob({ owner, glob }: KeyRule, file: string): boolean {
  const { base, pattern, isNegated } = glob!;
  if (file === owner || isInNodeModules(relative(dirname(owner), file))) return false;
  if (!globs.has(pattern)) globs.set(pattern, compileGlobPrivately(pattern));
  const path = toPosix(relative(base, file));
  return (!path.startsWith('../') && globs.get(pattern)!(path)) !== isNegated;
}

/** `id` is what the specifier resolves to, if it does. */
export function matchesRule(
  rule: KeyRule,
  specifier: string,
  importer: string,
  id?: string,
): boolean {
  if (rule.glob) return id !== undefined && isPath(id) && matchesGlob(rule, id);
  if (id === undefined) return nominalId(specifier, importer) === nominalId(rule.text, rule.owner);
  return (
    rule.ids.includes(id) || (rule.isPackage && specifier === rule.text && isInNodeModules(id))
  );
}
