// Checks the arguments of `load`, `loadSync` and `mock`.
import { isAbsolute } from 'node:path';
import { Script } from 'node:vm';
import { toPath } from '../../config/paths';
import { badArgument, badOption } from '../../errors';
import { isIdentifier } from '../../shared/identifiers';
import { entries, hasTag, keys } from '../../runtime/intrinsics';
import { recipeOf } from '../doubles/helpers';
import type { LoadOptions, MockOptions } from '../types';

/** The arguments as the user gave them, and the file that made the call. */
export interface Call {
  specifier: unknown;
  options: unknown;
  caller: string;
}

export interface MockCall extends Call {
  value: unknown;
  /** False if the call had no second argument at all. */
  hasValue: boolean;
}

interface Rule {
  allowed: string;
  accepts(value: unknown): boolean;
}

type Rules = Map<string, Rule>;

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isTable = (value: unknown): boolean =>
  isRecord(value) && !(value instanceof Map) && !recipeOf(value);

/** A test with a DOM has two classes of URL. */
const isLocation = (value: unknown): value is string | URL =>
  typeof value === 'string' || (isRecord(value) && hasTag(value, 'URL'));

const FLAG: Rule = { allowed: 'true or false', accepts: (value) => typeof value === 'boolean' };
const BY_NAME: Rule = { allowed: 'an object keyed by name', accepts: isTable };
const BY_SPECIFIER: Rule = { allowed: 'an object keyed by specifier', accepts: isTable };
const SPECIFIERS: Rule = {
  allowed: 'an array of specifiers',
  accepts: (value) => Array.isArray(value) && value.every((each) => typeof each === 'string'),
};
const DEPTH: Rule = {
  allowed: 'true, false or an array of keys',
  accepts: (value) => FLAG.accepts(value) || SPECIFIERS.accepts(value),
};
const FILE: Rule = {
  allowed: 'an absolute path or a file URL',
  accepts: (value) => isLocation(value) && isAbsolute(toPath(value)),
};

const MOCK_RULES: Rules = new Map([
  ['imports', FLAG],
  ['persistent', FLAG],
  ['allowUnused', FLAG],
]);

const LOAD_RULES: Rules = new Map([
  ['mocks', BY_SPECIFIER],
  ['deep', DEPTH],
  ['strict', FLAG],
  ['allow', SPECIFIERS],
  ['globals', BY_NAME],
  ['fresh', FLAG],
  ['main', FLAG],
  ['meta', BY_NAME],
  ['replace', BY_NAME],
  ['verify', FLAG],
  ['allowUnused', FLAG],
  ['from', FILE],
]);

/** A global's name goes into generated code, so it must be a name and nothing more. */
function canBeDeclared(name: string): boolean {
  if (!isIdentifier(name)) return false;
  try {
    // V8 knows the reserved words. The script is only compiled, and never run.
    new Script(`'use strict';async()=>{let ${name}}`);
    return true;
  } catch {
    return false;
  }
}

export function checkSpecifier(specifier: unknown, callee: string): string {
  if (isLocation(specifier) && specifier !== '') return String(specifier);
  throw badArgument(`The first argument of ${callee}()`, 'a specifier or a URL', specifier);
}

function checkAgainst(rules: Rules, options: unknown, callee: string): object {
  if (!isRecord(options)) {
    throw badArgument(`The last argument of ${callee}()`, 'an object of options', options);
  }
  const where = `the call of ${callee}()`;
  for (const [key, value] of entries(options)) {
    const rule = rules.get(key);
    if (!rule) {
      const known = [...rules.keys()].join(', ');
      throw badOption(key, where, "there is no such option (a mock goes inside 'mocks')", known);
    }
    if (value !== undefined && !rule.accepts(value)) {
      throw badOption(key, where, 'it has the wrong type', rule.allowed);
    }
  }
  return options;
}

export const checkMockOptions = (given: unknown): MockOptions =>
  checkAgainst(MOCK_RULES, given, 'mock');

export function checkLoadOptions(given: unknown, callee: string): LoadOptions {
  const options: LoadOptions = checkAgainst(LOAD_RULES, given, callee);
  for (const name of keys(options.globals ?? {})) {
    if (!canBeDeclared(name)) {
      throw badArgument("Each key of 'globals'", 'a name that a variable can have', name);
    }
  }
  return options;
}
