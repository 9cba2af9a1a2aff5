import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type { Project } from '../pipeline/project';
import { COMPONENT_FILE, SOURCE_FILE } from '../transform/dialect';
import { complain, shortPath } from './output';

export const DECLARATION_FILE = /\.d\.[cm]?ts$/;

const isSourceFile = (name: string): boolean =>
  (SOURCE_FILE.test(name) || COMPONENT_FILE.test(name)) && !DECLARATION_FILE.test(name);

const isPassedOver = (name: string): boolean => name === 'node_modules' || name.startsWith('.');

/** What lies in a folder and below it, less installed packages and hidden folders. */
export interface Listing {
  folders: string[];
  sources: string[];
  /** Links are among these too. */
  otherFiles: string[];
}

function addToListing(listing: Listing, folder: string): void {
  listing.folders.push(folder);
  const entries = readdirSync(folder, { withFileTypes: true });

  for (const entry of entries.filter((each) => !each.isDirectory())) {
    const isSource = entry.isFile() && isSourceFile(entry.name);
    const list = isSource ? listing.sources : listing.otherFiles;
    list.push(join(folder, entry.name));
  }
  for (const entry of entries.filter((each) => each.isDirectory())) {
    if (!isPassedOver(entry.name)) addToListing(listing, join(folder, entry.name));
  }
}

export function listFolder(folder: string): Listing {
  const listing: Listing = { folders: [], sources: [], otherFiles: [] };
  addToListing(listing, realpathSync(folder));
  listing.sources.sort();
  return listing;
}

export const isInside = (folder: string, file: string): boolean =>
  relative(folder, file).split(sep)[0] !== '..';

/** The project's files in a folder. If it has none, it says why. */
function sourcesIn(project: Project, folder: string): string[] {
  const { sources } = listFolder(folder);
  const ours = sources.filter((file) => !project.whyExcluded(file));
  if (ours.length > 0) return ours;

  const [first] = sources;
  const name = shortPath(resolve(folder)) || '.';
  if (first === undefined) {
    complain(`${name}: it has no JavaScript, TypeScript, Vue or Svelte file.`);
  } else {
    complain(
      `${name}: all its files are left alone. ${shortPath(first)} is, since ${project.whyExcluded(first)}`,
    );
  }
  return [];
}

/** The files that are named and the project's files in the folders that are. It reports a missing path. */
export function findSources(
  project: Project,
  paths: string[],
): { files: string[]; missing: number } {
  let missing = 0;
  const files = paths.flatMap((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return sourcesIn(project, path);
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
