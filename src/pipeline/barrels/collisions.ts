// Finds where a published name and a real export of the same name meet in a barrel.
import { isBuiltin } from 'node:module';
import { readText } from '../../config/files';
import { literal } from '../../transform/literals';
import type { Outline } from '../../transform/types';
import { commonJsExportNames } from '../commonjs-names';
import { fileBehind, type ResolveFile } from '../host';
import { outlineOnDisk, publishedBy } from '../on-disk';
import type { Project } from '../project';
import type { Steps } from '../steps';
import { countStars } from './stars';

export interface Barrel {
  project: Project;
  file: string;
  outline: Pick<Outline, 'stars' | 'exports'>;
  resolve: ResolveFile;
}

/** A specifier, and the file that it is written in. */
interface Link {
  specifier: string;
  from: string;
}

/** The published names that one `export *` brings, from any depth. */
function* publishedThrough(barrel: Barrel, link: Link, seen: Set<string>): Steps<string[]> {
  const file = yield* fileBehind(barrel.resolve, link.specifier, link.from);
  if (file === undefined || seen.has(file)) return [];
  const text = readText(file);
  if (text === undefined) return [];
  seen.add(file);

  const names = [...publishedBy(barrel.project, file, text)];
  const outline = countStars(text) > 0 ? outlineOnDisk(file, text) : undefined;
  for (const specifier of outline?.stars ?? []) {
    names.push(...(yield* publishedThrough(barrel, { specifier, from: file }, seen)));
  }
  return names;
}

/** The binding that a real export leads to, as its file and name. It gives nothing if there is no such export. */
function* originOf(
  barrel: Barrel,
  name: string,
  link: Link,
  seen: Set<string>,
): Steps<string | undefined> {
  const file = yield* fileBehind(barrel.resolve, link.specifier, link.from);
  const binding = `${file}\0${name}`;
  if (file === undefined || seen.has(binding)) return undefined;
  seen.add(binding);

  if (isBuiltin(file)) return name in require(file) ? binding : undefined;

  const outline = outlineOnDisk(file);
  if (outline?.format !== 'module') {
    return commonJsExportNames(file).includes(name) ? binding : undefined;
  }

  const passedOn = outline.reexports.find(([each]) => each === name);
  if (passedOn) {
    const [, specifier, imported] = passedOn;
    const origin = yield* originOf(barrel, imported, { specifier, from: file }, seen);
    return origin ?? binding;
  }
  if (outline.exports.includes(name)) return binding;

  for (const specifier of outline.stars) {
    const origin = yield* originOf(barrel, name, { specifier, from: file }, seen);
    if (origin) return origin;
  }
  return undefined;
}

/** The barrel's stars that lead to a real export of this name, one for each distinct binding. */
function* starsWithRealExport(barrel: Barrel, name: string): Steps<string[]> {
  const byOrigin = new Map<string, string>();
  for (const specifier of barrel.outline.stars) {
    const origin = yield* originOf(barrel, name, { specifier, from: barrel.file }, new Set());
    if (origin) byOrigin.set(origin, specifier);
  }
  return [...byOrigin.values()];
}

/** Those of the barrel's own published names that would hide a real export. */
export function* namesThatWouldHide(barrel: Barrel, published: string[]): Steps<string[]> {
  const hiding: string[] = [];
  for (const name of published) {
    const stars = yield* starsWithRealExport(barrel, name);
    if (stars.length > 0) hiding.push(name);
  }
  return hiding;
}

/**
 * If a.js exports `parse` and b.js publishes a private `parse`, a barrel with `export *` of both would
 * lose that name. This gives the `export { parse } from './a.js'` that keeps it.
 */
export function* settlingExports(barrel: Barrel): Steps<string> {
  const { file, outline } = barrel;
  if (outline.stars.length < 2) return '';

  const seen = new Set([file]);
  const published = new Set<string>();
  for (const specifier of outline.stars) {
    const names = yield* publishedThrough(barrel, { specifier, from: file }, seen);
    for (const name of names) published.add(name);
  }

  let code = '';
  for (const name of published) {
    if (outline.exports.includes(name)) continue;
    const stars = yield* starsWithRealExport(barrel, name);
    // Two real exports of one name are ambiguous without us too, and stay so.
    if (stars.length === 1) code += `\n;export{${name}}from${literal(stars[0])};`;
  }
  return code;
}
