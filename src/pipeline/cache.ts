// The transform cache. It is disposable: whatever goes wrong with it costs time and nothing else.
//
// The entries of one source folder are kept in one pack, so that a run makes few reads. An entry is
// appended in one write and carries a checksum. Writers therefore need no lock, and a torn entry is
// a miss.
import fs = require('node:fs');
import { dirname, join } from 'node:path';
import { readText } from '../config/files';
import { debug } from '../config/log';
import type { Config } from '../config/options';
import { usableFolder } from './cache-folder';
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
  /** The newest entry of each slot, by the slot's name. An entry is `name sum value`. */
  entries: Map<string, string>;
  /** The entries in the file, replaced ones included. */
  count: number;
}

const SEPARATOR = '\0';
/** A pack that has this many replaced entries beyond its live ones is written afresh. */
const SLACK = 32;
/** Entries of deleted files and of old options are shed by starting the pack again. */
const MAX_ENTRIES = 5000;

const nameOf = (entry: string): string => entry.slice(0, entry.indexOf(' '));

function readPack(path: string): Pack {
  const all = readText(path)?.split(SEPARATOR) ?? [];
  const entries = new Map<string, string>();
  for (const entry of all) if (entry) entries.set(nameOf(entry), entry);
  return { path, entries, count: all.length };
}

function append(pack: Pack, entry: string): void {
  const isFull = pack.entries.size >= MAX_ENTRIES;
  if (isFull) pack.entries.clear();
  pack.entries.set(nameOf(entry), entry);
  // The separator comes first, to close whatever a killed process left unfinished.
  if (!isFull && ++pack.count <= pack.entries.size * 2 + SLACK) {
    return fs.appendFileSync(pack.path, SEPARATOR + entry);
  }
  pack.count = pack.entries.size;
  fs.writeFileSync(pack.path, [...pack.entries.values()].join(SEPARATOR));
}

export function openCache(config: Config, version: string): Cache | undefined {
  const folder = privately(() => usableFolder(config));
  if (folder === undefined) return undefined;
  const { crc32 } = privately(() => require('node:zlib') as typeof import('node:zlib'));
  const build = crc32(version);
  // The length counts too, so that text which moves from one part to the next changes the sum.
  const sumOf = (texts: string[], start: number): number =>
    texts.reduce((sum, text) => crc32(text, (sum + text.length) >>> 0), start);
  const packs = new Map<string, Pack>();
  let hasWritten = false;

  function write(pack: Pack, entry: string): void {
    try {
      if (!hasWritten) {
        pruneIfDue(folder!);
      }
      hasWritten = true;
      append(pack, entry);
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
    const name = crc32(variant);
    /** The sum shows that the entry is whole, and made by this build from this content. */
    const head = (content: string[], value: string): string =>
      `${name} ${sumOf([value], sumOf(content, (build + variant.length + name) >>> 0))} `;
    return {
      read(content) {
        const entry = pack.entries.get(`${name}`);
        const value = entry?.slice(entry.indexOf(' ', `${name} `.length) + 1);
        return value && entry!.startsWith(head(content, value)) ? value : undefined;
      },
      write: (content, value) => privately(() => write(pack, head(content, value) + value)),
    };
  };
}
