// The transform cache. It is disposable: whatever goes wrong with it costs time and nothing else.
//
// The entries of one source folder are the lines of one pack, so that a run makes few reads. A line
// is appended in one write and carries a checksum. Writers therefore need no lock, and a torn line
// is a miss.
import fs = require('node:fs');
import { dirname, join, resolve } from 'node:path';
import { readText } from '../config/files';
import { debug } from '../config/log';
import type { Config } from '../config/options';
import { checksum } from './checksum';
import { privately } from './isolation';
import { pruneIfDue } from './cache-pruning';

/** The place for one file, transformed in one way. An edit of the file takes it over. */
export interface Slot {
  /** `content` is every text that the value was made from. */
  read(content: string[]): string | undefined;
  write(content: string[], value: string): void;
}

export type Cache = (file: string, variant: string) => Slot;

interface Pack {
  path: string;
  /** The newest line of each slot. */
  lines: Map<string, string>;
  /** The lines in the file, replaced ones included. */
  count: number;
}

const SUM = 16;
/** A pack that has this many replaced lines beyond its live ones is written afresh. */
const SLACK = 32;
/** Lines of deleted files and of old options are shed by starting the pack again. */
const MAX_LINES = 5000;

/** Entries are run as code, so the default folder is used only if nobody else can write to it. */
function isPrivate(folder: string): boolean {
  const { uid, mode } = fs.statSync(folder);
  return process.getuid === undefined || (uid === process.getuid() && (mode & 0o022) === 0);
}

function usableFolder({ root, file, options: { cache = true } }: Config): string | undefined {
  if (cache === false || file === undefined) return undefined;
  const folder =
    cache === true ? join(root, 'node_modules', '.cache', 'expropriate') : resolve(root, cache);
  try {
    fs.mkdirSync(folder, { recursive: true, mode: cache === true ? 0o755 : undefined });
    if (cache !== true || isPrivate(folder)) return folder;
    debug(`cache off: other users can write to ${folder}`);
  } catch (error) {
    debug(`cache off: ${(error as Error).message}`);
  }
  return undefined;
}

function readPack(path: string): Pack {
  const all = readText(path)?.split('\n') ?? [];
  const lines = new Map<string, string>();
  for (const line of all) if (line) lines.set(line.slice(0, SUM), line);
  return { path, lines, count: all.length };
}

function append(pack: Pack, line: string): void {
  const isFull = pack.lines.size >= MAX_LINES;
  if (isFull) pack.lines.clear();
  pack.lines.set(line.slice(0, SUM), line);
  // The line break comes first, to close whatever a killed process left unfinished.
  if (!isFull && ++pack.count <= pack.lines.size * 2 + SLACK) {
    return fs.appendFileSync(pack.path, `\n${line}`);
  }
  pack.count = pack.lines.size;
  fs.writeFileSync(pack.path, [...pack.lines.values()].join('\n'));
}

export function openCache(config: Config, version: string): Cache | undefined {
  const folder = privately(() => usableFolder(config));
  if (folder === undefined) return undefined;
  const { crc32 } = privately(() => require('node:zlib') as typeof import('node:zlib'));
  const sumOf = (texts: string[]): string =>
    texts
      .reduce((sum, text) => crc32(text, (sum + text.length) >>> 0), 0)
      .toString(16)
      .padStart(SUM / 2, '0');
  const packs = new Map<string, Pack>();
  let hasWritten = false;

  function write(pack: Pack, line: string): void {
    try {
      if (!hasWritten) {
        pruneIfDue(folder!);
      }
      hasWritten = true;
      append(pack, line);
    } catch (error) {
      debug(`cache not written: ${(error as Error).message}`);
    }
  }

  return (file, variant) => {
    const home = dirname(file);
    if (!packs.has(home)) {
      packs.set(
        home,
        privately(() => readPack(join(folder, `${checksum(home)}.pack`))),
      );
    }
    const pack = packs.get(home)!;
    const name = checksum(variant);
    // The sums show that the line is whole and made from this content. Long texts need native code.
    const head = (content: string[], value: string): string =>
      name + sumOf([version, value]) + sumOf(content);
    return {
      read(content) {
        const line = pack.lines.get(name);
        const value = line?.slice(SUM * 2);
        return value && line!.startsWith(head(content, value)) ? value : undefined;
      },
      write: (content, value) => privately(() => write(pack, head(content, value) + value)),
    };
  };
}
