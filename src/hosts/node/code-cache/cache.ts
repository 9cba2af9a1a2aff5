// Keeps what V8 compiles of our own files. docs/code-cache.md explains it, and the rules that it brings.
import { Buffer } from 'node:buffer';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { debug } from '../../../config/log';
import { ownFile } from '../../../config/own-files';
import { checksum } from '../../../pipeline/cache/checksum';
import { FILE_MODE, readIfPrivate } from '../../../pipeline/cache/permissions';
import { NodeModule, type LoadedModule } from '../node-module';

export interface CodeCache {
  /** Does the work of Node's `.js` handler. The files of ours that it requires come this way too. */
  run(module: LoadedModule, file: string): void;
  require(parent: NodeJS.Module, file: string): unknown;
  /** Writes the entries that were missing. The later that is, the more functions they hold. */
  save(): void;
}

const SUM_BYTES = 4;
/** Two builds of one version may not share code, and V8 cannot always tell them apart. */
const NODE_BUILD = [process.execPath, process.version, process.platform, process.arch];
const UNCACHED = ownFile('dist/chunks/uncached.js');

export function openCodeCache(folder: string): CodeCache {
  const { crc32 } = process.getBuiltinModule('node:zlib');
  /** V8 checks its own version and flags, but of the text only the length, and not the entry. */
  const sumOf = (text: Buffer, code: Buffer): number => crc32(code, crc32(text));
  const missing = new Map<string, { text: Buffer; script: Script }>();

  function cachedCode(path: string, text: Buffer): Buffer | undefined {
    const entry = readIfPrivate(path);
    if (entry === undefined || entry.length <= SUM_BYTES) return undefined;
    const code = entry.subarray(SUM_BYTES);
    return entry.readUInt32LE() === sumOf(text, code) ? code : undefined;
  }

  function compile(file: string): Script {
    const text = readFileSync(file);
    const path = join(folder, `${checksum(file, ...NODE_BUILD)}.code`);
    const cachedData = cachedCode(path, text);
    const wrapped = `(function (exports, require, module, __filename, __dirname) {${text}\n})`;
    const script = new Script(wrapped, { filename: file, cachedData });
    if (!cachedData || script.cachedDataRejected) missing.set(path, { text, script });
    return script;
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
      const known = NodeModule._cache[file];
      if (known) return known.exports;
      if (file === UNCACHED) return parent.require(file);

      const module = new NodeModule(file, parent);
      module.filename = file;
      module.paths = NodeModule._nodeModulePaths(dirname(file));
      cache.run(module, file);
      module.loaded = true;
      NodeModule._cache[file] = module;
      return module.exports;
    },

    save() {
      try {
        for (const [path, { text, script }] of missing) {
          const code = script.createCachedData();
          const sum = Buffer.alloc(SUM_BYTES);
          sum.writeUInt32LE(sumOf(text, code));
          writeFileSync(path, Buffer.concat([sum, code]), FILE_MODE);
        }
      } catch (error) {
        debug(`cache not written: ${(error as Error).message}`);
      }
    },
  };
  return cache;
}
