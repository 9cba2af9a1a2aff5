// Keeps what V8 compiles of our own files. docs/code-cache.md explains it, and the rules that it brings.
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { debug } from '../../../config/debug';
import { ownFile } from '../../../config/own-files';
import { loadCrc32 } from '../../../pipeline/cache/crc32';
import { readIfPrivate, writeOwnFile } from '../../../pipeline/cache/permissions';
import { NodeModule, type LoadedModule } from '../internals';

export interface CodeCache {
  /** Does the work of Node's `.js` handler. The files of ours that it requires come this way too. */
  run(module: LoadedModule, file: string): void;
  require(parent: NodeJS.Module, file: string): unknown;
  hasMisses(): boolean;
  /** Writes the entries that were missing. The later that is, the more functions they hold. */
  save(): void;
}

const SUM_BYTES = 4;
/** Two builds of one version may not share code, and V8 cannot always tell them apart. */
const NODE_BUILD = [process.execPath, process.version, process.platform, process.arch].join();
const OPENING = Buffer.from('(function (exports, require, module, __filename, __dirname) {');
const CLOSING = Buffer.from('\n})');
const UNCACHED = ownFile('dist/chunks/uncached.js');

const entryNameOf = (file: string): string => `${loadCrc32()(`${file} ${NODE_BUILD}`, 0)}.code`;

/** V8 checks its own version and flags, but of the text only the length, and not the entry. */
function sumOf(text: Buffer, code: Buffer): number {
  const crc32 = loadCrc32();
  return crc32(code, crc32(text, 0));
}

function cachedCode(path: string, text: Buffer): Buffer | undefined {
  const entry = readIfPrivate(path);
  if (entry === undefined || entry.length <= SUM_BYTES) return undefined;
  const code = entry.subarray(SUM_BYTES);
  return entry.readUInt32LE() === sumOf(text, code) ? code : undefined;
}

/** With no folder it keeps nothing, and still loads each of our files once. */
export function openCodeCache(folder: string | undefined): CodeCache {
  const missing = new Map<string, { text: Buffer; script: Script }>();
  /** A test may clear `require.cache`, and a part that loads after that must find the same others. */
  const loaded: Record<string, LoadedModule | undefined> = Object.create(null);

  function compile(file: string): Script {
    const text = Buffer.concat([OPENING, readFileSync(file), CLOSING]);
    const path = folder && join(folder, entryNameOf(file));
    const cachedData = path ? cachedCode(path, text) : undefined;
    const script = new Script(text.toString(), { filename: file, cachedData });
    const isMissing = !cachedData || script.cachedDataRejected;
    if (path && isMissing) missing.set(path, { text, script });
    return script;
  }

  function load(parent: NodeJS.Module, file: string): LoadedModule {
    const module = new NodeModule(file, parent);
    module.filename = file;
    module.paths = NodeModule._nodeModulePaths(dirname(file));
    cache.run(module, file);
    module.loaded = true;
    NodeModule._cache[file] = module;
    return module;
  }

  const cache: CodeCache = {
    run(module, file) {
      const home = dirname(file);
      const require = (id: string): unknown =>
        id[0] === '.' ? cache.require(module, join(home, id)) : module.require(id);
      const wrapper = compile(file).runInThisContext();
      wrapper(module.exports, require, module, file, home);
    },

    require(parent, file) {
      if (file === UNCACHED) return parent.require(file);
      loaded[file] ??= NodeModule._cache[file] ?? load(parent, file);
      return loaded[file].exports;
    },

    hasMisses: () => missing.size > 0,

    save() {
      try {
        for (const [path, { text, script }] of missing) {
          const code = script.createCachedData();
          const sum = Buffer.alloc(SUM_BYTES);
          sum.writeUInt32LE(sumOf(text, code));
          writeOwnFile(path, Buffer.concat([sum, code]));
        }
      } catch (error) {
        debug(`cache not written: ${(error as Error).message}`);
      }
    },
  };
  return cache;
}
