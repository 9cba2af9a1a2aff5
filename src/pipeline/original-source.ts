// Finds what the user wrote, for marks and names, when the code that runs was compiled from it.
import { readText, withoutByteOrderMark } from '../config/files';
import type { TransformInput } from '../transform/types';
import { readSourceMap, sourcePath } from './source-maps/read';

type Source = TransformInput['source'];

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;

/** The file on disk, if a loader has changed it. */
export function sourceOnDisk(file: string, code: string): Source {
  const text = readText(file);
  if (text === undefined || text === withoutByteOrderMark(code)) return undefined;
  return { file, text };
}

/** The TypeScript file that a built file's source map leads to. A bundle of several has none. */
export function sourceOfBuild(file: string, code: string): Source {
  const linked = readSourceMap(file, code);
  if (linked?.map.sources.length !== 1) return undefined;

  const path = sourcePath(linked, 0);
  if (path === undefined || !TYPESCRIPT_FILE.test(path)) return undefined;

  const text = linked.map.sourcesContent?.[0] ?? readText(path);
  return text === undefined ? undefined : { file: path, text: withoutByteOrderMark(text) };
}
