// Finds the package.json that holds the options. It checks nothing, since the hook has to know where
// its cache is before it can load the rest of its code.
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { once } from '../shared/once';
import { readText } from './files';

export interface UncheckedConfig {
  /** The folder that globs are relative to. */
  root: string;
  /** The package.json in that folder. Absent when there is none at or above the working directory. */
  file?: string;
  /** Whatever stands under the key "expropriate". */
  options: unknown;
  /** Why the file could not be parsed, if it seems to have that key. */
  syntaxError?: string;
}

type Options = Pick<UncheckedConfig, 'options' | 'syntaxError'>;

function optionsIn(text: string): Options | undefined {
  try {
    const options: unknown = JSON.parse(text)?.expropriate;
    return options === undefined ? undefined : { options };
  } catch (error) {
    // A broken package.json that says nothing of us is Node's to report, if it matters to Node.
    const namesUs = /"expropriate"\s*:\s*\{/.test(text.replaceAll('\0', ''));
    return namesUs ? { options: {}, syntaxError: (error as Error).message } : undefined;
  }
}

/** It may have been removed, and then the entry point is the best guess at the project. */
export function workingDirectory(): string {
  try {
    return resolve(process.cwd());
  } catch {
    return dirname(isAbsolute(process.argv[1] ?? '') ? process.argv[1] : process.execPath);
  }
}

/** The nearest package.json that has an "expropriate" key, from `start` up. */
export function findConfig(start: string): UncheckedConfig {
  let nearest: UncheckedConfig | undefined;
  for (let root = start, last = ''; root !== last; last = root, root = dirname(root)) {
    const file = join(root, 'package.json');
    const text = readText(file);
    if (text === undefined) continue;
    const options = optionsIn(text);
    if (options) return { root, file, ...options };
    nearest ??= { root, file, options: {} };
  }
  return nearest ?? { root: start, options: {} };
}

/** That of the folder that this thread is in when it first asks. */
export const configOfThread = once((): UncheckedConfig => findConfig(workingDirectory()));
