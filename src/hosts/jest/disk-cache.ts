// Jest keeps a file's code on disk, under a key that must hold all that the code depends on. It keeps
// nothing of what a transformer printed, so the warnings are kept beside that code, under the same key.
import { createHash } from 'node:crypto';
import { sourceOfBuild } from '../../pipeline/original-source';
import { countStars } from '../../pipeline/barrels/stars';
import { lastGeneration } from './watch-mode';
import type { JestOptions } from './inner-transformer';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../config/files';
import { debug } from '../../config/debug';
import { warn } from '../../config/log';
import type { Warning } from '../../warnings';

const RUN = Date.now();

interface KeyParts {
  /** Our build and the options, or nothing while the switch is off. */
  version: string | undefined;
  /** The wrapped transformer, and its own key. */
  inner: unknown;
  file: string;
  text: string;
}

/** What stands for the other files that the result depends on. */
function otherInputs({ file, text }: KeyParts): unknown {
  // Which files lie behind a barrel is known only once it is transformed. So its key is new in each
  // run, and after each edit that a watcher has seen.
  const isBarrel = countStars(text) > 0;
  const moment = isBarrel ? [RUN, lastGeneration()] : undefined;
  return [moment, sourceOfBuild(file, text)];
}

export function cacheKey(parts: KeyParts, options: JestOptions): string {
  const { configString, instrument, supportsStaticESM } = options;
  const ofJest = [configString, instrument, supportsStaticESM];
  const all = [parts, ofJest, parts.version && otherInputs(parts)];
  return createHash('sha1').update(JSON.stringify(all)).digest('hex');
}

const folderOf = ({ config }: JestOptions): string =>
  join(config.cacheDirectory, 'expropriate-warnings');

export function keepWarnings(key: string, warnings: Warning[], options: JestOptions): void {
  if (warnings.length === 0) return;
  try {
    mkdirSync(folderOf(options), { recursive: true });
    writeFileSync(join(folderOf(options), key), JSON.stringify(warnings));
  } catch (error) {
    debug(`warnings not kept: ${(error as Error).message}`);
  }
}

export function repeatWarnings(key: string, options: JestOptions): void {
  try {
    const text = readText(join(folderOf(options), key));
    if (text) (JSON.parse(text) as Warning[]).forEach(warn);
  } catch {
    // Another worker is writing the file and has printed them, or the caller keeps no cache.
  }
}
