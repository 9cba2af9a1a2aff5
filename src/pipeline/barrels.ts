// `export *` carries published names along with real ones. This finds where the two would collide.
import { isBuiltin } from 'node:module';
import { readText } from '../config/files';
import { literal } from '../transform/text';
import type { Outline } from '../transform/types';
import type { Project } from './project';
import { awaited, type Steps } from './steps';
import { countStars, outlineOnDisk, publishedBy } from './on-disk';
import { commonJsExportNames } from './commonjs-names';

/** Gives a path or a builtin's name. It may throw, or give nothing. */
export type ResolveFile = (
  specifier: string,
  from: string,
) => string | undefined | Promise<string | undefined>;

export interface Barrel {
  project: Project;
  file: string;
  outline: Pick<Outline, 'stars' | 'exports'>;
  resolve: ResolveFile;
}

function* target({ resolve }: Barrel, specifier: string, from: string): Steps<string | undefined> {
  try {
    return yield* awaited(resolve(specifier, from));
  } catch {
    // Node reports it when it links the barrel.
    return undefined;
  }
}

function* publishedThrough(
  barrel: Barrel,
  specifier: string,
  from: string,
  seen: Set<string>,
): Steps<string[]> {
  const file = yield* target(barrel, specifier, from);
  const text = file === undefined || seen.has(file) ? undefined : readText(file);
  if (file === undefined || text === undefined) return [];
  seen.add(file);
  const names = [...publishedBy(barrel.project, file, text)];
  for (const star of countStars(text) > 0 ? (outlineOnDisk(file, text)?.stars ?? []) : []) {
    names.push(...(yield* publishedThrough(barrel, star, file, seen)));
  }
  return names;
}

/** The module that really declares an export, or nothing if there is no such export. */
function* originOf(
  barrel: Barrel,
  name: string,
  specifier: string,
  from: string,
  seen: Set<string>,
): Steps<string | undefined> {
  const file = yield* target(barrel, specifier, from);
  const binding = `${file}\0${name}`;
  if (file === undefined || seen.has(binding)) return undefined;
  seen.add(binding);
  if (isBuiltin(file)) return name in require(file) ? binding : undefined;
  const outline = outlineOnDisk(file);
  if (outline?.format !== 'module') {
    return commonJsExportNames(file, readText(file) ?? '').includes(name) ? binding : undefined;
  }
  const [, source, imported] = outline.reexports.find(([each]) => each === name) ?? [];
  if (source !== undefined) {
    return (yield* originOf(barrel, imported!, source, file, seen)) ?? binding;
  }
  if (outline.exports.includes(name)) return binding;
  for (const star of outline.stars) {
    const origin = yield* originOf(barrel, name, star, file, seen);
    if (origin) return origin;
  }
  return undefined;
}

/** The barrel's `export *` specifiers that lead to a real export of this name, by its origin. */
function* realSources(barrel: Barrel, name: string): Steps<Map<string, string>> {
  const sources = new Map<string, string>();
  for (const star of barrel.outline.stars) {
    const origin = yield* originOf(barrel, name, star, barrel.file, new Set());
    if (origin) sources.set(origin, star);
  }
  return sources;
}

/** Those of the barrel's own published names that would hide a real export. */
export function* wouldHide(barrel: Barrel, published: string[]): Steps<string[]> {
  const hiding: string[] = [];
  for (const name of published) if ((yield* realSources(barrel, name)).size > 0) hiding.push(name);
  return hiding;
}

/** Explicit exports for the real names that another file's published name would make ambiguous. */
export function* settlingExports(barrel: Barrel): Steps<string> {
  const { file, outline } = barrel;
  if (outline.stars.length < 2) return '';
  const seen = new Set([file]);
  const published = new Set<string>();
  for (const star of outline.stars) {
    for (const name of yield* publishedThrough(barrel, star, file, seen)) published.add(name);
  }
  let code = '';
  for (const name of published) {
    const [star, rival] = outline.exports.includes(name)
      ? []
      : (yield* realSources(barrel, name)).values();
    if (star !== undefined && rival === undefined) {
      code += `\n;export{${name}}from${literal(star)};`;
    }
  }
  return code;
}
