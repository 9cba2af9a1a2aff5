// Jest keeps a transformer's code between runs, and nothing of what it printed. So the warnings are
// kept beside that code, under the same key.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../config/files';
import { debug } from '../../config/debug';
import { warn } from '../../config/log';
import type { Warning } from '../../warnings';
import type { JestOptions } from './inner-transformer';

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
