// In watch mode Jest may run every round in one process. It then keeps each file's code in memory
// until that file is edited, and asks no transformer. It keeps one such store for each text of its
// config. So `withExpropriate` puts a number in the config, which rises when another input is edited.
import { statSync } from 'node:fs';

export const GENERATION_KEY = 'expropriateGeneration';

const IN_CONFIG_TEXT = new RegExp(`"${GENERATION_KEY}":\\d+`);

/** When each input that this process has used was last written. */
const stamps = new Map<string, number | undefined>();
let generation = 0;

const stampOf = (file: string): number | undefined =>
  statSync(file, { throwIfNoEntry: false })?.mtimeMs;

export function watchInputs(files: string[]): void {
  for (const file of files) {
    if (!stamps.has(file)) stamps.set(file, stampOf(file));
  }
}

function checkGeneration(): number {
  const isStale = [...stamps].some(([file, stamp]) => stampOf(file) !== stamp);
  if (isStale) {
    generation++;
    stamps.clear();
  }
  return generation;
}

export const lastGeneration = (): number => generation;

/** Options for our transformer. Jest reads them afresh before each test file. */
export const optionsWithGeneration = (options: object): object =>
  Object.defineProperty(options, GENERATION_KEY, { get: checkGeneration, enumerable: true });

/** The cache on disk has exact keys, which the number must not change. */
export const withoutGeneration = (configText = ''): string =>
  configText.replace(IN_CONFIG_TEXT, `"${GENERATION_KEY}":0`);
