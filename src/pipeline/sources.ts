// Finds what the user wrote, for marks and names, when the code that runs was compiled from it.
import { existsSync } from 'node:fs';
import { readText, withoutByteOrderMark } from '../config/files';
import type { TransformInput } from '../transform/types';
import { MAP_COMMENT, readSourceMap, sourcePath } from './source-maps';

type Source = TransformInput['source'];

/** The file on disk, if a loader has changed it. */
export function sourceOnDisk(file: string, code: string): Source {
  const text = readText(file);
  return text === undefined || text === withoutByteOrderMark(code) ? undefined : { file, text };
}

/** The TypeScript file that a built file's source map leads to. */
export function sourceOfBuild(file: string, code: string): Source {
  if (!code.includes(MAP_COMMENT)) return undefined;
  const linked = readSourceMap(file, code);
  const path = linked?.map.sources.length === 1 ? sourcePath(linked, 0) : undefined;
  if (path === undefined || !/\.(?:[cm]?ts|tsx)$/.test(path)) return undefined;
  const text = linked!.map.sourcesContent?.[0] ?? (existsSync(path) ? readText(path) : undefined);
  return text === undefined ? undefined : { file: path, text: withoutByteOrderMark(text) };
}
