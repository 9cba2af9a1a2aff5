import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** tsx runs some CommonJS under a path that ends in a query, and some under a `data:` URL. */
const QUERY_IN_PATH = /(?<=\.[cm]?[jt]sx?)\?[^/\\]*$/;
const PATH_IN_DATA_URL = /^data:.*\?filePath=([^?&]*)$/s;

/** The file behind a path or a URL. Any other URL is returned as it is. */
export function toPath(pathOrUrl: string | URL): string {
  const text = String(pathOrUrl);
  if (text.startsWith('data:')) {
    return decodeURIComponent(PATH_IN_DATA_URL.exec(text)?.[1] ?? encodeURIComponent(text));
  }
  const path = text.startsWith('file:') ? fileURLToPath(text) : text;
  return path.includes('?') ? path.replace(QUERY_IN_PATH, '') : path;
}

export function withQuery(url: string, query: string): string {
  const end = url.includes('#') ? url.indexOf('#') : url.length;
  const head = url.slice(0, end);
  return `${head}${head.includes('?') ? '&' : '?'}${query}${url.slice(end)}`;
}

export const toPosix = (path: string): string => path.split(sep).join('/');

/** A specifier that names a file by its path, and not a package or an alias. */
export const isPath = (specifier: string): boolean =>
  /^[./]/.test(specifier) || isAbsolute(specifier);

export function relativeSpecifier(from: string, file: string): string {
  const path = toPosix(relative(dirname(from), file));
  return path.startsWith('../') ? path : `./${path}`;
}

const DRIVE = /^(file:\/\/\/)?([a-z])(?=:[\\/])/i;

/** Windows takes a drive letter in either case, and Node keeps whichever it was given. */
export function withOtherDriveCase(ids: string[]): string[] {
  const flipped = (_: string, scheme = '', letter: string): string =>
    scheme + (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase());
  return sep === '\\' ? [...ids, ...ids.map((id) => id.replace(DRIVE, flipped))] : ids;
}

/** A specifier with the drive letter as the importer spells it, so that both mean one module. */
export function onDriveOf(importer: string, specifier: string): string {
  const own = DRIVE.exec(importer)?.[2];
  return specifier.replace(DRIVE, (whole, scheme = '', letter: string) =>
    letter.toLowerCase() === own?.toLowerCase() ? scheme + own : whole,
  );
}

/** `import` takes no path of Windows, and reads `#` and `%` in any other as parts of a URL. */
export const asImportable = (specifier: string): string =>
  isAbsolute(specifier) && (!specifier.startsWith('/') || existsSync(specifier))
    ? pathToFileURL(specifier).href
    : specifier;
