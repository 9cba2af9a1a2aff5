import { isIdentifier } from '../shared/identifiers';
import { once } from '../shared/once';
import { configOfThread, findConfig, workingDirectory, type UncheckedConfig } from './find';

interface Options {
  include?: string[];
  exclude?: string[];
  unmarked?: 'open' | 'all' | 'none';
  prefix?: string;
  intrusive?: boolean | string[];
  cache?: boolean | string;
}

export interface Config extends Pick<UncheckedConfig, 'root' | 'file'> {
  options: Options;
}

interface Rule {
  allowed: string;
  accepts(value: unknown): boolean;
}

type Errors = typeof import('../errors');

/** Every process reads the options, and few need the catalogue of errors. */
const badOption: Errors['badOption'] = (...details) =>
  (require('../errors') as Errors).badOption(...details);

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isGlobs = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const GLOBS: Rule = { allowed: 'an array of globs, folders or package names', accepts: isGlobs };

const RULES: Record<keyof Options, Rule> = {
  include: GLOBS,
  exclude: GLOBS,
  unmarked: {
    allowed: '"open", "all" or "none"',
    accepts: (value) => ['open', 'all', 'none'].includes(value as string),
  },
  prefix: {
    allowed: 'a string that can start an identifier, such as "$" or "_"',
    accepts: (value) => typeof value === 'string' && (value === '' || isIdentifier(value)),
  },
  intrusive: {
    allowed: 'true, false or an array of globs',
    accepts: (value) => typeof value === 'boolean' || isGlobs(value),
  },
  cache: {
    allowed: 'true, false or a directory',
    accepts: (value) => typeof value === 'boolean' || isText(value),
  },
};

function validate(options: unknown, file: string): Options {
  const keys = Object.keys(RULES).join(', ');
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    const found = `it is ${JSON.stringify(options)}`;
    throw badOption('expropriate', file, found, `an object with the keys ${keys}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, key)) throw badOption(key, file, 'there is no such option', keys);
    const rule = RULES[key as keyof Options];
    if (!rule.accepts(value)) {
      throw badOption(key, file, `it is ${JSON.stringify(value)}`, rule.allowed);
    }
  }
  return options;
}

function checked({ root, file, options, syntaxError }: UncheckedConfig): Config {
  if (file === undefined) return { root, options: {} };
  if (syntaxError !== undefined) {
    throw badOption('expropriate', file, `the file is not JSON (${syntaxError})`, 'JSON in UTF-8');
  }
  return { root, file, options: validate(options, file) };
}

/** Reads the nearest package.json that has an "expropriate" key, from `start` up. */
export const loadConfig = (start: string = workingDirectory()): Config =>
  checked(findConfig(start));

/** The options of the folder that this thread is in when it first asks. */
export const currentConfig = once((): Config => checked(configOfThread()));
