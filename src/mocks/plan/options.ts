import { isAbsolute } from 'node:path';
import { Script } from 'node:vm';
import { badArgument, badOption } from '../../errors';
import { toPath } from '../../node/paths';
import { isIdentifier } from '../../identifiers';
import { entries, keys } from '../../runtime/intrinsics';
import type { LoadOptions } from '../types';

type Rule = [allowed: string, accepts: (value: unknown) => boolean];

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isLocation = (value: unknown): value is string | URL =>
  typeof value === 'string' || value instanceof URL;

const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const RULES = new Map<string, Rule>([
  [
    'mocks',
    ['an object keyed by specifier', (value) => isRecord(value) && !(value instanceof Map)],
  ],
  ['deep', FLAG],
  ['strict', FLAG],
  [
    'allow',
    [
      'an array of specifiers',
      (value) => Array.isArray(value) && value.every((each) => typeof each === 'string'),
    ],
  ],
  ['globals', ['an object keyed by name', (value) => isRecord(value) && !(value instanceof Map)]],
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

export function checkOptions(options: unknown, callee: string): LoadOptions {
  if (!isRecord(options)) {
    throw badArgument(`The second argument of ${callee}()`, 'an object of options', options);
  }
  for (const [key, value] of entries(options)) {
    const [allowed, accepts] = RULES.get(key) ?? [];
    if (!accepts) {
      throw badOption(
        key,
        `the call of ${callee}()`,
        "there is no such option (a mock goes inside 'mocks')",
        [...RULES.keys()].join(', '),
      );
    }
    if (value !== undefined && !accepts(value)) {
      throw badOption(key, `the call of ${callee}()`, 'it has the wrong type', allowed!);
    }
  }
  for (const name of keys((options as LoadOptions).globals ?? {})) {
    if (!canBeDeclared(name)) {
      throw badArgument("Each key of 'globals'", 'a name that a variable can have', name);
    }
  }
  return options;
}
