// Puts our transformer around each entry of `transform`, and later checks what that took for granted.
import { ownFile } from '../../../config/own-files';
import { badOption } from '../../../errors';
import { optionsWithGeneration } from '../watch-mode';
import { resolveBabelJest, resolveFromRoot, resolvePreset } from '../resolve-as-jest';
import type { Entry, ProjectConfig, Transforms } from './types';

/** What `withExpropriate` went by, before Jest knew the true `rootDir`. */
export interface Assumed {
  rootDir: string;
  preset?: { name: string; file: string | undefined };
}

/** The options of our transformer. A user writes only the first. */
export interface Options {
  transformer?: Entry;
  assumed?: Assumed;
  /** The user's config has no such entry. */
  addedFor?: 'default' | 'rest';
}

const OURS = ownFile('dist/hosts/jest/index.js');
const JEST_DEFAULT = '\\.[jt]sx?$';
/** Jest uses the first pattern that matches, so this takes only what no other does. A script may have no extension. */
const THE_REST = '\\.(?:[cm]?js)$|/[^./]+$';

/** Jest gives a transformer that is named alone an empty object. */
export const partsOf = (entry: Entry): [name: string, options?: unknown] =>
  typeof entry === 'string' ? [entry, {}] : entry;

function optionsIfOurs(entry: Entry): Options | undefined {
  const [name, options = {}] = partsOf(entry);
  return name === 'expropriate/jest' || name === OURS ? (options as Options) : undefined;
}

/** A config may be built on one that is wrapped already. This takes out the entries that we added there. */
export function usersTransforms(transforms: Transforms | undefined): Transforms | undefined {
  if (!transforms) return undefined;
  const entries = Object.entries(transforms);
  const written = entries.filter(([, entry]) => !optionsIfOurs(entry)?.addedFor);
  const hadNone = entries.some(([, entry]) => optionsIfOurs(entry)?.addedFor === 'default');
  return hadNone && written.length === 0 ? undefined : Object.fromEntries(written);
}

/** For scripts, the name `babel-jest` means Jest's own, even if the project has another version. */
function withJestsBabel(pattern: string, entry: Entry, rootDir: string): Entry {
  const [name, options] = partsOf(entry);
  const isForScripts = ['a.js', 'a.jsx', 'a.ts', 'a.tsx'].some((file) => file.match(pattern));
  const own = name === 'babel-jest' && isForScripts ? resolveBabelJest(rootDir) : undefined;
  return own ? [own, options] : entry;
}

/** With no `transforms`, Jest would use its default. */
export function wrapTransforms(transforms: Transforms | undefined, assumed: Assumed): Transforms {
  const addedFor = transforms ? undefined : 'default';
  const wrapped: Transforms = {};

  for (const [pattern, entry] of Object.entries(transforms ?? { [JEST_DEFAULT]: 'babel-jest' })) {
    const ours = optionsIfOurs(entry);
    const transformer = ours ? ours.transformer : withJestsBabel(pattern, entry, assumed.rootDir);
    wrapped[pattern] = [OURS, { transformer, assumed, addedFor } satisfies Options];
  }
  wrapped[THE_REST] = [
    OURS,
    optionsWithGeneration({ assumed, addedFor: 'rest' } satisfies Options),
  ];
  return wrapped;
}

/** The config as it is with the switch off, since a transformer may look for its own entry there. */
export function withoutWrappers(config: ProjectConfig): ProjectConfig {
  const transform = config.transform.flatMap((entry): ProjectConfig['transform'] => {
    const [pattern, file, options] = entry;
    if (file !== OURS) return [entry];

    const { transformer } = options as Options;
    if (transformer === undefined) return [];
    const [name, ofInner] = partsOf(transformer);
    return [[pattern, resolveFromRoot(name, config.rootDir) ?? name, ofInner]];
  });
  return { ...config, transform };
}

export function checkPreset({ rootDir, preset }: Assumed, config: ProjectConfig): void {
  const isSame = !preset || rootDir === config.rootDir;
  if (isSame || resolvePreset(preset.name, config.rootDir) === preset.file) return;
  throw badOption(
    'preset',
    'the Jest config',
    `withExpropriate looked for '${preset.name}' from ${rootDir}, and Jest from ${config.rootDir}`,
    "a config that calls withExpropriate in its own file, or that has an absolute 'rootDir'",
  );
}

/**
 * In `{ ...withExpropriate(config), preset: 'ts-jest' }`, our default entry comes before the preset's.
 * It would give each `.ts` file to babel-jest, so that is refused.
 */
export function checkNothingIsHidden(file: string, config: ProjectConfig): void {
  const hidden = config.transform.find(([pattern, path]) => path !== OURS && file.match(pattern));
  if (!hidden) return;
  throw badOption(
    'transform',
    'the Jest config',
    `the entry '${hidden[0]}' was added after withExpropriate had run, and would be skipped`,
    'a call of withExpropriate around the finished config, with its preset and all its transforms',
  );
}
