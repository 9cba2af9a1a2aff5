// Between Vite's ids, and the URLs that it writes into a module in place of its specifiers.
import { isAbsolute, posix } from 'node:path';
import type { Located } from '../protocol';
import type { Pipeline } from './internals';

const ID_PREFIX = '/@id/';
/** It stands in a URL for the first character of a virtual module's id. */
const NULL_BYTE = '__x00__';

/** For a page, Vite marks each import of what is not JavaScript. That makes no other module. */
const withoutImportMark = (url: string): string =>
  url.replace(/([?&])import=?(?:&|$)/, '$1').replace(/[?&]$/, '');

function urlOf(id: string, root: string): string {
  if (id.startsWith(`${root}/`)) return id.slice(root.length);
  return isAbsolute(id) ? posix.join('/@fs/', id) : ID_PREFIX + id.replace('\0', NULL_BYTE);
}

export const located = (id: string, root: string): Located => ({ id, url: urlOf(id, root) });

export async function resolveToId(
  pipeline: Pipeline,
  specifier: string,
  importer: string,
): Promise<string | undefined> {
  if (specifier.startsWith(ID_PREFIX)) {
    return specifier.slice(ID_PREFIX.length).replace(NULL_BYTE, '\0');
  }
  return (await pipeline.resolveId(withoutImportMark(specifier), importer))?.id;
}
