// Paths, URLs and specifiers.
import { createRequire } from 'node:module';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { exec, includes, slice, startsWith } from '../shared/captured';

/** tsx runs some CommonJS under a path that ends in a query, and some under a `data:` URL. */
const QUERY_IN_PATH = /(?<=\.[cm]?[jt]sx?)\?[^/\\]*$/;
const PATH_IN_DATA_URL = /^data:.*\?filePath=([^?&]*)$/s;

// Taken now, before a test can stub them.
const decode = decodeURIComponent;
const pathOfUrl = fileURLToPath;

/** The file behind a path or a URL. Any other URL is returned as it is. It may run under a test's stubs. */
export function toPath(pathOrUrl: string | URL): string {
  const text = `${pathOrUrl}`;
  if (startsWith(text, 'data:')) {
    const match = exec(PATH_IN_DATA_URL, text);
    return match ? decode(match[1]) : text;
  }
  const path = startsWith(text, 'file:') ? pathOfUrl(text) : text;
  const query = includes(path, '?') && exec(QUERY_IN_PATH, path);
  return query ? slice(path, 0, query.index) : path;
}

export const toPosix = (path: string): string => path.split(sep).join('/');

/** A specifier that names a file by its path, and not a package or an alias. */
export const isPath = (specifier: string): boolean =>
  /^[./]/.test(specifier) || isAbsolute(specifier);

export function relativeSpecifier(from: string, file: string): string {
  const path = toPosix(relative(dirname(from), file));
  return path.startsWith('../') ? path : `./${path}`;
}

/** The name of a package, if a specifier or a pattern starts with what could be one. */
export const packageNameIn = (text: string): string | undefined =>
  /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(text)?.[0];

/**
 * Resolves each specifier as `require` would, from the file that the one before it led to:
 * `['jest', '@jest/core']` gives the core that this Jest uses. It gives nothing if one is not found.
 */
export function resolveAlong(start: string | undefined, specifiers: string[]): string | undefined {
  try {
    return specifiers.reduce((file, each) => createRequire(file).resolve(each), start as string);
  } catch {
    return undefined;
  }
}

const TEST_FILE = /[.-](?:test|spec)\.\w+$|[\\/](?:tests?|spec|__tests__)[\\/][^\\/]+$/;

/** By the names and folders that runners look for. */
export const looksLikeTest = (file: string): boolean => TEST_FILE.test(file);

/** Whether a text in a test could be a specifier that only the host can resolve, such as `@/cart`. */
export const looksLikeAlias = (text: string): boolean =>
  /^[^\s.]\S*$/.test(text) && /[/@~#$]/.test(text);
