import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type { Project } from '../pipeline/project';
import { COMPONENT_FILE, SOURCE_FILE } from '../transform/dialect';
import { complain } from './output';

const DECLARATION_FILE = /\.d\.[cm]?ts$/;

export const isSourceFile = (name: string): boolean =>
  (SOURCE_FILE.test(name) || COMPONENT_FILE.test(name)) && !DECLARATION_FILE.test(name);

const isPassedOver = (name: string): boolean => name === 'node_modules' || name.startsWith('.');

/** A folder and all below it, less installed packages, hidden folders and `skip`. */
export function foldersIn(folder: string, skip?: string): string[] {
  const inner = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !isPassedOver(entry.name))
    .map(({ name }) => join(folder, name))
    .filter((each) => each !== skip);
  return [folder, ...inner.flatMap((each) => foldersIn(each, skip))];
}

const filesIn = (folder: string, skip?: string): string[] =>
  foldersIn(folder, skip).flatMap((each) =>
    readdirSync(each, { withFileTypes: true })
      .filter((entry) => entry.isFile() && isSourceFile(entry.name))
      .map(({ name }) => join(each, name)),
  );

export const isInside = (folder: string, file: string): boolean =>
  relative(folder, file).split(sep)[0] !== '..';

/** The files that are named and the project's files in the folders that are. It reports a missing path. */
export function findSources(
  project: Pick<Project, 'root' | 'whyExcluded'>,
  paths: string[],
  skip?: string,
): { files: string[]; missing: number } {
  let missing = 0;
  const files = (paths.length > 0 ? paths : [project.root]).flatMap((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      return filesIn(realpathSync(resolve(path)), skip)
        .filter((file) => !project.whyExcluded(file))
        .sort();
    }
    if (stats) return [realpathSync(path)];
    complain(`${path}: no such file or folder`);
    missing++;
    return [];
  });
  return { files: [...new Set(files)], missing };
}

/** The real path of a file that the user named, or nothing once that has been reported. */
export function existingFile(path: string): string | undefined {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return realpathSync(path);
  complain(`${path}: no such file`);
  return undefined;
}
