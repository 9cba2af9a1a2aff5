// The folder of generated types. Only a file that starts with our header is ever replaced or removed.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { readText } from '../../config/files';
import { HEADER } from './generated-names';

const IGNORE_ALL = `#${HEADER.slice(2)}*\n`;

const isOurs = (text: string | undefined): boolean =>
  text === IGNORE_ALL || text?.startsWith(HEADER) === true;

export interface Changes {
  write: Map<string, string>;
  remove: string[];
  /** Files of the user's that stand where one of ours would go. */
  blocked: string[];
}

export function filesIn(folder: string): string[] {
  if (!fs.existsSync(folder)) return [];
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : filesIn(path);
    return entry.isFile() ? [path] : [];
  });
}

/** `keep` names generated files that must stay although they are not wanted anew. */
export function planChanges(
  out: string,
  wanted: Map<string, string>,
  keep: (file: string) => boolean,
): Changes {
  const present = new Map(filesIn(out).map((file) => [file, readText(file)]));
  const ignoreFile = join(out, '.gitignore');
  const changes: Changes = { write: new Map(), remove: [], blocked: [] };
  for (const [file, text] of wanted) {
    if (present.get(file) === text) continue;
    if (!isOurs(present.get(file)) && fs.lstatSync(file, { throwIfNoEntry: false })) {
      changes.blocked.push(file);
    } else changes.write.set(file, text);
  }
  // In a folder that holds anything else, ignoring all of it would hide the user's files from git.
  if (!present.has(ignoreFile) && [...present.values()].every(isOurs)) {
    changes.write.set(ignoreFile, IGNORE_ALL);
  }
  changes.remove = [...present]
    .filter(
      ([file, text]) => file !== ignoreFile && isOurs(text) && !wanted.has(file) && !keep(file),
    )
    .map(([file]) => file);
  return changes;
}

export function applyChanges(out: string, { write, remove }: Changes): void {
  for (const [file, text] of write) {
    fs.mkdirSync(dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
  for (const file of remove) {
    fs.unlinkSync(file);
    for (
      let folder = dirname(file);
      folder !== out && fs.readdirSync(folder).length === 0;
      folder = dirname(folder)
    ) {
      fs.rmdirSync(folder);
    }
  }
}
