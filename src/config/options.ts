import { dirname, isAbsolute, join, resolve } from 'node:path';
import { badOption } from '../errors';
import { isIdentifier } from '../identifiers';
import { once } from '../once';
import { readText } from './files';

interface Options {
  include?: string[];
  exclude?: string[];
  unmarked?: 'open' | 'all' | 'none';
  prefix?: string;
  intrusive?: boolean | string[];
  cache?: boolean | string;
}

export interface Config {
  /** The folder that globs are relative to. */
  root: string;
  /** The package.json in that folder. Absent when there is none at or above the working directory. */
  file?: string;
  options: Options;
}

interface Rule {
  allowed: string;
  accepts(value: unknown): boolean;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isGlobs = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const GLOBS: Rule = { allowed: 'an array of globs, folders or package names', accepts: isGlobs };

const RULES = new Map<string, Rule>([
  ['include', GLOBS],
  ['exclude', GLOBS],
  [
    'unmarked',
    {
      allowed: '"open", "all" or "none"',
      accepts: (value) => ['open', 'all', 'none'].includes(value as string),
    },
  ],
  [
    'prefix',
    {
      allowed: 'a string that can start an identifier, such as "$" or "_"',
      accepts: (value) => typeof value === 'string' && (value === '' || isIdentifier(value)),
    },
  ],
  [
    'intrusive',
    {
      allowed: 'true, false or an array of globs',
      accepts: (value) => typeof value === 'boolean' || isGlobs(value),
    },
  ],
  [
    'cache',
    {
      allowed: 'true, false or a directory',
      accepts: (value) => typeof value === 'boolean' || isText(value),
    },
  ],
]);

function validate(options: unknown, file: string): Options {
  const keys = [...RULES.keys()].join(', ');
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw badOption(
      'expropriate',
      file,
      `it is ${JSON.stringify(options)}`,
      `an object with the keys ${keys}`,
    );
  }
  for (const [key, value] of Object.entries(options)) {
    const rule = RULES.get(key);
    if (!rule) throw badOption(key, file, 'there is no such option', keys);
    if (!rule.accepts(value)) {
      throw badOption(key, file, `it is ${JSON.stringify(value)}`, rule.allowed);
    }
  }
  return options;
}

function optionsIn(text: string, file: string): Options | undefined {
  let manifest: { expropriate?: unknown } | null;
  try {
    manifest = JSON.parse(text);
  } catch (error) {
    // A broken package.json that says nothing of us is Node's to report, if it matters to Node.
    if (!/"expropriate"\s*:\s*\{/.test(text.replaceAll('\0', ''))) return undefined;
    throw badOption(
      'expropriate',
      file,
      `the file is not JSON (${(error as Error).message})`,
      'JSON in UTF-8',
    );
  }
  return manifest?.expropriate === undefined ? undefined : validate(manifest.expropriate, file);
}

/** It may have been removed, and then the entry point is the best guess at the project. */
export function workingDirectory(): string {
  try {
    return resolve(process.cwd());
  } catch {
    return dirname(isAbsolute(process.argv[1] ?? '') ? process.argv[1] : process.execPath);
  }
}

/** Reads the nearest package.json that has an "expropriate" key, from `start` up. */
export function loadConfig(start: string = workingDirectory()): Config {
  let nearest: Config | undefined;
  for (let root = start, last = ''; root !== last; last = root, root = dirname(root)) {
    const file = join(root, 'package.json');
    const text = readText(file);
    if (text === undefined) continue;
    const options = optionsIn(text, file);
    if (options) return { root, file, options };
    nearest ??= { root, file, options: {} };
  }
  return nearest ?? { root: start, options: {} };
}

/** The options of the folder that this thread is in when it first asks. */
export const currentConfig = once((): Config => loadConfig());
