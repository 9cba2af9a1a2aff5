// What a name means inside a rewired module: its binding, else its own global, else the real one.
import { badArgument, noBinding } from '../errors';
import { IDENTIFIER } from '../identifiers';
import { getOwnPropertyDescriptor } from '../runtime/intrinsics';
import { nearest } from '../runtime/nearest';
import type { Cells, Undo } from '../runtime/types';

export interface Variables {
  get(path: string): unknown;
  set(path: string, value: unknown): Undo;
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

function setProperty(holder: Holder, key: string, value: unknown): Undo {
  const [wasOwn, before] = [getOwnPropertyDescriptor(holder, key) !== undefined, holder[key]];
  holder[key] = value;
  const isAdded = !wasOwn && getOwnPropertyDescriptor(holder, key) !== undefined;
  return () => void (isAdded ? delete holder[key] : (holder[key] = before));
}

/** `scope` is the object whose properties shadow the module's globals. */
export function createVariables(file: string, cells: Cells, scope: Holder): Variables {
  function read([name, ...keys]: string[]): unknown {
    const holder = [scope, globalThis as Holder].find((each) => name in each);
    if (!cells.has(name) && !holder) throw noBinding(name, file, nearest(name, [...cells.keys()]));
    const start = cells.has(name) ? cells.get(name)!.read() : holder![name];
    return keys.reduce((value, key) => (value as Holder)[key], start);
  }

  return {
    get: (path) => read(parsePath(path)),
    set(path, value) {
      const names = parsePath(path);
      const last = names.pop()!;
      if (names.length > 0) return setProperty(read(names) as Holder, last, value);
      return cells.get(last)?.write(value) ?? setProperty(scope, last, value);
    },
  };
}
