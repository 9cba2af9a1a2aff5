// The key under which Jest keeps a file's code on disk. It holds all that the code depends on.
import { createHash } from 'node:crypto';
import { sourceOfBuild } from '../../pipeline/original-source';
import { countStars } from '../../pipeline/barrels/stars';
import { lastGeneration } from './generation';
import type { JestOptions } from './inner-transformer';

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
