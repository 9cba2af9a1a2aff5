// Finds what the user wrote, for marks and names, when the code that runs was compiled from it.
import { includes } from '../shared/captured';
import { readText, withoutByteOrderMark } from '../config/files';
import { withBuiltins } from '../isolation';
import type { TransformInput } from '../transform/types';
import {
  MAP_COMMENT,
  mapFileOf,
  readSourceMap,
  sourcePath,
  type LinkedMap,
} from './source-maps/read';

type Source = TransformInput['source'];

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;

/** The file on disk, if a loader has changed it. */
export function sourceOnDisk(file: string, code: string): Source {
  const text = readText(file);
  if (text === undefined || text === withoutByteOrderMark(code)) return undefined;
  return { file, text };
}

/** The path of a map's one TypeScript source. A bundle of several has none. */
function typeScriptBehind(linked: LinkedMap | undefined): string | undefined {
  const path = linked?.map.sources.length === 1 ? sourcePath(linked, 0) : undefined;
  return path !== undefined && TYPESCRIPT_FILE.test(path) ? path : undefined;
}

function sourceByMap(file: string, code: string): Source {
  const linked = readSourceMap(file, code);
  const path = typeScriptBehind(linked);
  if (path === undefined) return undefined;

  const text = linked?.map.sourcesContent?.[0] ?? readText(path);
  return text === undefined ? undefined : { file: path, text: withoutByteOrderMark(text) };
}

/** The TypeScript that a file was built from, by way of its source map. It may run under a test's stubs. */
export const sourceOfBuild = (file: string, code: string): Source =>
  includes(code, MAP_COMMENT) ? withBuiltins(() => sourceByMap(file, code)) : undefined;

/** The files that `sourceOfBuild` reads, or would read if they were there. */
export function filesOfBuild(file: string, code: string): string[] {
  const files = [mapFileOf(file, code), typeScriptBehind(readSourceMap(file, code))];
  return files.filter((each) => each !== undefined);
}
