// Runs a new instance of a CommonJS module: for `load` in every host, and for the drop-ins.
import { dirname } from 'node:path';
import { defineProperty } from '../runtime/intrinsics';
import { awaitCopy, stopAwaitingCopy, type AwaitedCopy } from '../runtime/registry/copies';
import type { CopyLinks, ModuleRecord } from '../runtime/registry/records';

export type Variables = Record<string, unknown>;

export type Require = (specifier: string) => unknown;

/** `real` is what the host would have done. */
export type RequireHandler = (specifier: string, real: Require) => unknown;

export interface CommonJsInstance {
  /** No cache refers to it. */
  module: NodeJS.Module;
  /** The host's own, for that module. */
  require: NodeJS.Require;
  file: string;
}

export interface CommonJsCopy extends CommonJsInstance {
  /** Runs the body with these variables, and with its exports as `this`. */
  run(variables: Variables): void;
}

export interface Surroundings {
  /** It takes over the module's `require`. */
  require?: RequireHandler;
  /** Its `require.main`, if that is not the host's. The module itself is then the entry point. */
  main?: NodeJS.Module;
}

/** Why a module cannot be copied at once. */
export const IS_ADDON = 'a native addon cannot be loaded twice. Require it, or mock it.';
export const NEEDS_AWAIT = 'it is an ES module. Use await load(specifier, options).';

/** A copy of a drop-in's leads to no other copy, and each of its imports can be written. */
const STANDALONE: CopyLinks = {
  dependency: () => undefined,
  sourceOfImport: () => ({ kind: 'own-variable' }),
};

/** Node's own `parent` and `require` are inherited, so ours must not show in a list of keys. */
export function defineHidden(module: NodeJS.Module, name: string, value: unknown): void {
  defineProperty(module, name, { value, writable: true, configurable: true });
}

/** A `require` that has the properties of `real`, and loads through `load`. */
export function requireLike(real: NodeJS.Require, load: Require): NodeJS.Require {
  const like = function require(specifier: string): unknown {
    return load(specifier);
  } as NodeJS.Require;
  like.resolve = real.resolve;
  like.main = real.main;
  like.extensions = real.extensions;
  like.cache = real.cache;
  return like;
}

/** Sets the module up, and gives Node's five variables for it. */
export function wrapperVariablesOf(
  { module, require: real, file }: CommonJsInstance,
  { require: handle, main }: Surroundings,
): Variables {
  if (handle) {
    // What is no string is left to the host, for its own error.
    const routed: Require = (specifier) =>
      typeof specifier === 'string' ? handle(specifier, real) : real(specifier);
    defineHidden(module, 'require', requireLike(real, routed));
  }
  if (main === module) {
    module.id = '.';
    defineHidden(module, 'parent', null);
  }

  const require = requireLike(real, (specifier) => module.require(specifier));
  if (main) require.main = main;
  return { exports: module.exports, require, module, __filename: file, __dirname: dirname(file) };
}

/** Gives the record that its tail registered, if it has a tail. */
export function runCommonJs(
  { module, run }: CommonJsCopy,
  variables: Variables,
  { links = STANDALONE, replacements, onRecord }: Partial<AwaitedCopy> = {},
): ModuleRecord | undefined {
  let record: ModuleRecord | undefined;
  function noteRecord(made: ModuleRecord): void {
    record = made;
    onRecord?.(made);
  }

  awaitCopy(module, { links, replacements, onRecord: noteRecord });
  try {
    run(variables);
  } finally {
    stopAwaitingCopy(module);
  }
  module.loaded = true;
  return record;
}
