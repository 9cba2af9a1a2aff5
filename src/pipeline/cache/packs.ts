// The transform cache. It is disposable: whatever goes wrong with it costs time and nothing else.
//
// The entries of one source folder are kept in one pack, so that a run makes few reads. An entry is
// appended in one write and carries a checksum. Writers therefore need no lock, and a torn entry is
// a miss.
import fs = require('node:fs');
import { dirname, join } from 'node:path';
import { debug } from '../../config/log';
import type { Config } from '../../config/options';
import { privately } from '../../isolation';
import { once } from '../../once';
import { checksum } from './checksum';
import { usableFolder } from './folder';
import { FILE_MODE, readIfPrivate } from './permissions';
import { pruneIfDue } from './pruning';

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

function valueOf(entry: string): string {
  const sumStart = entry.indexOf(' ') + 1;
  return entry.slice(entry.indexOf(' ', sumStart) + 1);
}

function readPack(path: string): Pack {
  const all = readIfPrivate(path)?.toString().split(SEPARATOR) ?? [];
  const entries = new Map<string, string>();
  for (const entry of all) {
    if (entry) entries.set(nameOf(entry), entry);
  }
  return { path, entries, count: all.length };
}

function addToPack(pack: Pack, entry: string): void {
  const isFull = pack.entries.size >= MAX_ENTRIES;
  if (isFull) pack.entries.clear();
  pack.entries.set(nameOf(entry), entry);
  pack.count++;

  const isMostlyReplaced = pack.count > pack.entries.size * 2 + SLACK;
  if (isFull || isMostlyReplaced) {
    pack.count = pack.entries.size;
    fs.writeFileSync(pack.path, [...pack.entries.values()].join(SEPARATOR), FILE_MODE);
  } else {
    // The separator comes first, to close whatever a killed process left unfinished.
    fs.appendFileSync(pack.path, SEPARATOR + entry, FILE_MODE);
  }
}

function cacheIn(folder: string, version: string): Cache {
  const { crc32 } = privately(() => require('node:zlib') as typeof import('node:zlib'));
  const build = crc32(version);
  const packs = new Map<string, Pack>();
  const pruneOnce = once(() => pruneIfDue(folder));

  /** Each length counts too, so that text which moves from one part to the next changes the sum. */
  function sumOf(texts: string[], start: number): number {
    return texts.reduce((sum, text) => crc32(text, (sum + text.length) >>> 0), start);
  }

  function packOf(file: string): Pack {
    const home = dirname(file);
    let pack = packs.get(home);
    if (!pack) {
      pack = privately(() => readPack(join(folder, `${checksum(home)}.pack`)));
      packs.set(home, pack);
    }
    return pack;
  }

  function save(pack: Pack, entry: string): void {
    try {
      pruneOnce();
      addToPack(pack, entry);
    } catch (error) {
      debug(`cache not written: ${(error as Error).message}`);
    }
  }

  return (file, variant) => {
    const pack = packOf(file);
    const name = crc32(variant);
    const seed = (build + variant.length + name) >>> 0;

    /** The sum shows that the entry is whole, and made by this build from this content. */
    function headOf(content: string[], value: string): string {
      return `${name} ${sumOf([value], sumOf(content, seed))} `;
    }

    return {
      read(content) {
        const entry = pack.entries.get(`${name}`);
        if (entry === undefined) return undefined;
        const value = valueOf(entry);
        return entry.startsWith(headOf(content, value)) ? value : undefined;
      },
      write: (content, value) => privately(() => save(pack, headOf(content, value) + value)),
    };
  };
}

export function openCache(config: Config, version: string): Cache | undefined {
  const folder = privately(() => usableFolder(config));
  return folder === undefined ? undefined : cacheIn(folder, version);
}
