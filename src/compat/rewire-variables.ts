// What a name means inside a rewired module: its binding, else its own global, else the real one.
import { readTextOrEmpty } from '../config/files';
import { badArgument, noBinding } from '../errors';
import { IDENTIFIER } from '../shared/identifiers';
import { defineProperty } from '../runtime/intrinsics';
import { nearest } from '../runtime/nearest';
import type { Cells, Undo } from '../runtime/cells/types';
import { withReceiver, type Callable } from '../mocks/doubles/receivers';
import { globalsOnDisk } from '../pipeline/on-disk';

export interface Variables {
  get(path: string): unknown;
  set(path: string, value: unknown): void;
  /** Gives a function that writes back what is there now. */
  reverter(path: string): Undo;
}

type Holder = Record<string, unknown>;

const STEP = String.raw`\.(${IDENTIFIER})|\[(?:(\d+)|'([^']*)'|"([^"]*)")\]`;
const PATH = new RegExp(`^(${IDENTIFIER})((?:${STEP})*)$`, 'u');

/** Splits `conf.hosts[0]` into names. A path is read, and never evaluated. */
function parsePath(path: string): string[] {
  const [, name, steps] = PATH.exec(path.trim()) ?? [];
  if (name === undefined) {
    throw badArgument('A variable', "a name or a path such as 'conf.port'", path);
  }
  const keys = [...steps.matchAll(new RegExp(STEP, 'gu'))].map((step) =>
    step.slice(1).find((key) => key !== undefined)!,
  );
  return [name, ...keys];
}

const isOnlyCalled = (file: string, name: string): boolean =>
  globalsOnDisk(file, readTextOrEmpty(file))?.get(name) ?? false;

/** `scope` is the object whose properties shadow the module's globals. */
export function createVariables(file: string, cells: Cells, scope: Holder): Variables {
  const shadows = new Map<string, unknown>();

  function read([name, ...keys]: string[]): unknown {
    const isGlobal = name in globalThis;
    if (!cells.has(name) && !shadows.has(name) && !isGlobal) {
      throw noBinding(name, file, nearest(name, [...cells.keys()]));
    }
    const outer = (): unknown =>
      shadows.has(name) ? shadows.get(name) : (globalThis as Holder)[name];
    return keys.reduce(
      (value, key) => (value as Holder)[key],
      cells.has(name) ? cells.get(name)!.read() : outer(),
    );
  }

  function shadow(name: string, value: unknown): void {
    const put = (next: unknown): void => shadow(name, next);
    shadows.set(name, value);
    // A call by a name on the scope has the scope as its `this`. Only a module that merely calls it cannot tell a wrapper.
    const isWrapped = typeof value === 'function' && isOnlyCalled(file, name);
    const seen = isWrapped ? withReceiver(value as Callable, () => undefined) : value;
    defineProperty(scope, name, { get: () => seen, set: put, configurable: true });
  }

  function set(path: string, value: unknown): void {
    const names = parsePath(path);
    const last = names.pop()!;
    if (names.length > 0) (read(names) as Holder)[last] = value;
    else if (cells.has(last)) cells.get(last)!.write(value);
    else shadow(last, value);
  }

  function reverter(path: string): Undo {
    const names = parsePath(path);
    const [name] = names;
    // A global that was not shadowed is live again afterwards.
    if (names.length === 1 && !cells.has(name) && !shadows.has(name) && name in globalThis) {
      return () => void (shadows.delete(name), delete scope[name]);
    }
    let before: unknown;
    try {
      before = read(names);
    } catch {
      // It is not there yet.
    }
    return () => set(path, before);
  }

  return { get: (path) => read(parsePath(path)), set, reverter };
}
