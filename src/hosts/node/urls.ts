// The URLs by which Node knows ES modules.
import { existsSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';

const DRIVE = /^(file:\/\/\/)?([a-z])(?=:[\\/])/i;

/** Adds a query before any fragment, and leaves the rest of the text as it is. */
export function withQuery(url: string, query: string): string {
  const end = url.includes('#') ? url.indexOf('#') : url.length;
  const head = url.slice(0, end);
  const joiner = head.includes('?') ? '&' : '?';
  return head + joiner + query + url.slice(end);
}

function withDriveCaseFlipped(id: string): string {
  return id.replace(DRIVE, (_, scheme = '', letter: string) => {
    const lower = letter.toLowerCase();
    return scheme + (letter === lower ? letter.toUpperCase() : lower);
  });
}

/** Windows takes a drive letter in either case, and Node keeps whichever it was given. */
export const withOtherDriveCase = (ids: string[]): string[] =>
  sep === '\\' ? [...ids, ...ids.map(withDriveCaseFlipped)] : ids;

/** A specifier with the drive letter as the importer spells it, so that both mean one module. */
export function onDriveOf(importer: string, specifier: string): string {
  const own = DRIVE.exec(importer)?.[2];
  return specifier.replace(DRIVE, (whole, scheme = '', letter: string) =>
    letter.toLowerCase() === own?.toLowerCase() ? scheme + own : whole,
  );
}

/** `import` takes no path of Windows, and reads `#` and `%` in any other as parts of a URL. */
export function asImportable(specifier: string): string {
  if (!isAbsolute(specifier)) return specifier;
  // What starts with a slash may already be the path of a URL, with its escapes.
  const isSurelyPath = !specifier.startsWith('/') || existsSync(specifier);
  return isSurelyPath ? pathToFileURL(specifier).href : specifier;
}
