// The transform cache. It is disposable: whatever goes wrong with it costs time and nothing else.
//
// The entries of one source folder are kept in one pack, so that a run makes few reads. An entry is
// appended in one write and carries a checksum. Writers therefore need no lock, and a torn entry is
// a miss. A slot can be found and read under a test's stubs.
import fs = require('node:fs');
import { dirname, sep } from 'node:path';
import { indexOf, slice, split, startsWith } from '../../shared/captured';
import { debug } from '../../config/debug';
import type { Config } from '../../config/options';
import { privately } from '../../isolation';
import { once } from '../../shared/once';
import { hardened } from '../../runtime/hardened';
import { loadCrc32 } from './crc32';
import { usableFolder } from './folder';
import { readIfPrivate, writeOwnFile } from './permissions';
import { pruneIfDue } from './pruning';

/** The place for one file, transformed in one way. An edit of the file takes it over. */
export interface Slot {
  readonly isEmpty: boolean;
  /** `content` is every text that the value was made from. */
  read(content: string[]): string | undefined;
  write(content: string[], value: string): void;
}

export type Cache = (file: string, variant: string) => Slot;

interface Pack {
  path: string;
  /** The newest entry of each slot, by the slot's name. An entry is `name sum value`. */
  entries: Record<string, string | undefined>;
  /** How many those are. */
  size: number;
  /** The entries in the file, replaced ones included. */
  count: number;
}

// Taken now, before a test can stub it.
const folderOf = dirname;

const SEPARATOR = '\0';
/** A pack that has this many replaced entries beyond its live ones is written afresh. */
const SLACK = 32;
/** Entries of deleted files and of old options are shed by starting the pack again. */
const MAX_ENTRIES = 5000;

const nameOf = (entry: string): string => slice(entry, 0, indexOf(entry, ' '));

function valueOf(entry: string): string {
  const sumStart = indexOf(entry, ' ') + 1;
  return slice(entry, indexOf(entry, ' ', sumStart) + 1);
}

const noEntries = (): Pack['entries'] => ({ __proto__: null }) as never;

function keep(pack: Pack, entry: string): void {
  const name = nameOf(entry);
  if (pack.entries[name] === undefined) pack.size++;
  pack.entries[name] = entry;
  pack.count++;
}

function readPack(path: string): Pack {
  const pack = { path, entries: noEntries(), size: 0, count: 0 };
  const all = split(readIfPrivate(path, 'utf8') ?? '', SEPARATOR);
  for (let index = 0; index < all.length; index++) {
    if (all[index] !== '') keep(pack, all[index]);
  }
  return pack;
}

function addToPack(pack: Pack, entry: string): void {
  const isFull = pack.size >= MAX_ENTRIES;
  if (isFull) Object.assign(pack, { entries: noEntries(), size: 0 });
  keep(pack, entry);

  const isMostlyReplaced = pack.count > pack.size * 2 + SLACK;
  if (isFull || isMostlyReplaced) {
    pack.count = pack.size;
    writeOwnFile(pack.path, Object.values(pack.entries).join(SEPARATOR));
  } else {
    // The separator comes first, to close whatever a killed process left unfinished.
    writeOwnFile(pack.path, SEPARATOR + entry, fs.appendFileSync);
  }
}

function cacheIn(folder: string, version: string): Cache {
  const crc32 = loadCrc32();
  const build = crc32(version, 0);
  const packs = hardened(new Map<string, Pack>());
  const pruneOnce = once(() => pruneIfDue(folder));

  /** Each length counts too, so that text which moves from one part to the next changes the sum. */
  function sumOf(texts: string[], start: number): number {
    let sum = start;
    for (let index = 0; index < texts.length; index++) {
      sum = crc32(texts[index], (sum + texts[index].length) >>> 0);
    }
    return sum;
  }

  function packOf(file: string): Pack {
    const home = folderOf(file);
    const pack = packs.get(home) ?? readPack(`${folder}${sep}${crc32(home, 0)}.pack`);
    packs.set(home, pack);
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
    const name = crc32(variant, 0);
    const seed = (build + variant.length + name) >>> 0;

    /** The sum shows that the entry is whole, and made by this build from this content. */
    function headOf(content: string[], value: string): string {
      return `${name} ${sumOf([value], sumOf(content, seed))} `;
    }

    return {
      isEmpty: pack.entries[name] === undefined,
      read(content) {
        const entry = pack.entries[name];
        if (entry === undefined) return undefined;
        const value = valueOf(entry);
        return startsWith(entry, headOf(content, value)) ? value : undefined;
      },
      write: (content, value) => privately(() => save(pack, headOf(content, value) + value)),
    };
  };
}

export function openCache(config: Config, version: string): Cache | undefined {
  const folder = usableFolder(config);
  return folder === undefined ? undefined : cacheIn(folder, version);
}
