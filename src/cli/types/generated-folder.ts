// The folder of generated types. Only a file whose text shows it to be ours is ever replaced or removed.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readTextOrEmpty } from '../../config/files';
import { isInside } from '../source-files';
import { hiddenFolder, IGNORE_ALL, isGenerated } from './generated-names';

/** Each folder of descriptions has such a name, as in `_src/_lib`. */
const isOfDescriptions = (folder: string): boolean => basename(folder).startsWith('_');

export interface Contents {
  /** Texts by path. */
  ours: Map<string, string>;
  /** All other files and folders, and every link, wherever it leads. */
  others: string[];
}

export interface Changes {
  write: Map<string, string>;
  remove: string[];
  /** What the user has put where a file or a folder of ours would go. */
  blocked: Set<string>;
}

export function readFolder(out: string): Contents {
  const contents: Contents = { ours: new Map(), others: [] };
  const mayHoldOurs = (folder: string): boolean =>
    isOfDescriptions(folder) || folder === dirname(hiddenFolder(out));

  function add(folder: string): void {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      const text = entry.isFile() ? readTextOrEmpty(path) : '';
      if (isGenerated(text)) contents.ours.set(path, text);
      else if (entry.isDirectory() && mayHoldOurs(path)) add(path);
      else contents.others.push(path);
    }
  }

  if (fs.existsSync(out)) add(out);
  return contents;
}

/** A hidden file does not count, such as a .gitignore of the user's own. */
export const isSharedWithUser = (out: string, { others }: Contents): boolean =>
  others.some((path) => dirname(path) === out && !basename(path).startsWith('.'));

/** What stands in the way of a new file: anything at its path, or a link or a file in place of a folder. */
function obstacleTo(file: string, { others }: Contents): string | undefined {
  const above = others.find((other) => isInside(other, file));
  if (above) return above;
  return fs.lstatSync(file, { throwIfNoEntry: false }) && file;
}

/** `keep` names generated files that must stay although they are not wanted anew. */
export function planChanges(
  out: string,
  present: Contents,
  wanted: Map<string, string>,
  keep: (file: string) => boolean,
): Changes {
  const { ours, others } = present;
  const changes: Changes = { write: new Map(), remove: [], blocked: new Set() };
  for (const [file, text] of wanted) {
    if (ours.get(file) === text) continue;
    const obstacle = ours.has(file) ? undefined : obstacleTo(file, present);
    if (obstacle) changes.blocked.add(obstacle);
    else changes.write.set(file, text);
  }

  // In a folder that holds anything else, ignoring all of it would hide the user's files from git.
  const ignoreFile = join(out, '.gitignore');
  if (!ours.has(ignoreFile) && others.length === 0) changes.write.set(ignoreFile, IGNORE_ALL);

  const isStale = (file: string): boolean =>
    file !== ignoreFile && !wanted.has(file) && !keep(file);
  changes.remove = [...ours.keys()].filter(isStale);
  return changes;
}

function removeIfEmptied(folder: string, out: string): void {
  if (folder === out || !isOfDescriptions(folder) || fs.readdirSync(folder).length > 0) return;
  fs.rmdirSync(folder);
  removeIfEmptied(dirname(folder), out);
}

export function applyChanges(out: string, { write, remove }: Changes): void {
  for (const [file, text] of write) {
    fs.mkdirSync(dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
  for (const file of remove) {
    fs.unlinkSync(file);
    removeIfEmptied(dirname(file), out);
  }
}
