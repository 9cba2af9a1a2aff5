// A tsconfig may take in the sources of another package of its workspace. They are described in that
// package's folder, from which their imports resolve, and this package's folder refers to it.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { shortPath } from '../output';
import {
  DEFAULT_FOLDER,
  generatedFiles,
  HEADER,
  hiddenFolder,
  referenceTo,
} from './generated-names';
import type { Package } from './scope';
import { packageOf } from './tsconfigs';

const folderOfTypes = (source: string): string => join(packageOf(dirname(source)), DEFAULT_FOLDER);

/** One file for each source, by its path. It does no harm while the description is missing. */
export function referencesTo(sources: string[], { root, out }: Package): Map<string, string> {
  const files = new Map<string, string>();
  for (const source of sources) {
    const own = generatedFiles(root, out, source).names;
    const { names } = generatedFiles(packageOf(dirname(source)), folderOfTypes(source), source);
    files.set(own, `${HEADER}// @ts-nocheck\n${referenceTo(own, names)}`);
  }
  return files;
}

export function hintsOfUndescribed(sources: string[]): string[] {
  const isLacking = (folder: string): boolean => !existsSync(hiddenFolder(folder));
  const lacking = new Set(sources.map(folderOfTypes).filter(isLacking));
  return [...lacking].map(
    (folder) =>
      `The sources of ${shortPath(dirname(folder))} are checked here too. For their private names, run expropriate types there.`,
  );
}
