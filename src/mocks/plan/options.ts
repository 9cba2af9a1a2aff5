import { isAbsolute } from 'node:path';
import { Script } from 'node:vm';
import { badArgument, badOption } from '../../errors';
import { toPath } from '../../node/paths';
import { isIdentifier } from '../../identifiers';
import { entries, keys } from '../../runtime/intrinsics';
import type { LoadOptions, MockOptions } from '../types';
import { recipeOf } from '../doubles/helpers';

type Rule = [allowed: string, accepts: (value: unknown) => boolean];

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isLocation = (value: unknown): value is string | URL =>
  typeof value === 'string' || value instanceof URL;

const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const isTable = (value: unknown): boolean =>
  isRecord(value) && !(value instanceof Map) && !recipeOf(value);
const BY_NAME: Rule = ['an object keyed by name', isTable];
const MOCK_RULES = new Map<string, Rule>([
  ['imports', FLAG],
  ['allowUnused', FLAG],
]);
const RULES = new Map<string, Rule>([
  ['mocks', ['an object keyed by specifier', isTable]],
  ['deep', FLAG],
  ['strict', FLAG],
  [
    'allow',
    [
      'an array of specifiers',
      (value) => Array.isArray(value) && value.every((each) => typeof each === 'string'),
    ],
  ],
  ['globals', BY_NAME],
  ['fresh', FLAG],
  ['main', FLAG],
  ['meta', BY_NAME],
  ['replace', BY_NAME],
  ['verify', FLAG],
  ['allowUnused', FLAG],
  [
    'from',
    ['an absolute path or a file URL', (value) => isLocation(value) && isAbsolute(toPath(value))],
  ],
]);

/** A global's name goes into generated code, so it must be a name and nothing more. */
function canBeDeclared(name: string): boolean {
  if (!isIdentifier(name)) return false;
  try {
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

function checkAgainst(rules: Map<string, Rule>, options: unknown, callee: string): object {
  if (!isRecord(options)) {
    throw badArgument(`The last argument of ${callee}()`, 'an object of options', options);
  }
  for (const [key, value] of entries(options)) {
    const [allowed, accepts] = rules.get(key) ?? [];
    if (!accepts) {
      throw badOption(
        key,
        `the call of ${callee}()`,
        "there is no such option (a mock goes inside 'mocks')",
        [...rules.keys()].join(', '),
      );
    }
    if (value !== undefined && !accepts(value)) {
      throw badOption(key, `the call of ${callee}()`, 'it has the wrong type', allowed!);
    }
  }
  return options;
}

export const checkMockOptions = (given: unknown): MockOptions =>
  checkAgainst(MOCK_RULES, given, 'mock');

export function checkOptions(given: unknown, callee: string): LoadOptions {
  const options: LoadOptions = checkAgainst(RULES, given, callee);
  for (const name of keys(options.globals ?? {})) {
    if (!canBeDeclared(name)) {
      throw badArgument("Each key of 'globals'", 'a name that a variable can have', name);
    }
  }
  return options;
}
