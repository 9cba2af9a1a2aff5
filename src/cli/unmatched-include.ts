// An entry of `include` that matches nothing leaves files alone in silence, so the command names it.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { warn } from '../config/log';
import type { Config } from '../config/options';
import { packageNameIn } from '../config/paths';
import { compileGlob, createSelection } from '../config/selection';
import { unmatchedInclude } from '../warnings';

/** It stops at the first file that passes, which is soon for any entry that is right. */
function hasFile(path: string, test: (file: string) => boolean): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats !== undefined && test(path);

  const entries = readdirSync(path, { withFileTypes: true });
  if (entries.some((each) => !each.isDirectory() && test(join(path, each.name)))) return true;
  const folders = entries.filter(
    (each) => each.isDirectory() && !/^(?:node_modules|\.git)$/.test(each.name),
  );
  return folders.some(({ name }) => hasFile(join(path, name), test));
}

/** Where a package may be, for the project or, under pnpm, for another package. */
function placesOfPackage(name: string, folder: string): string[] {
  const own = ['node_modules', 'node_modules/.pnpm/node_modules'].map((each) =>
    join(folder, each, name),
  );
  return dirname(folder) === folder ? own : [...own, ...placesOfPackage(name, dirname(folder))];
}

/** The folders under which all that an entry can match must lie. */
function startsOf(entry: string, root: string): string[] {
  const [plain] = entry.split(/[^/]*[*?[\]{}()]/);
  const name = packageNameIn(entry.split('node_modules/').at(-1) as string);
  const places = [join(root, plain), ...(name ? placesOfPackage(name, root) : [])];
  return places.flatMap((each) =>
    statSync(each, { throwIfNoEntry: false }) ? realpathSync.native(each) : [],
  );
}

function matchesAnything(entry: string, config: Config): boolean {
  const { whyExcluded } = createSelection(
    { ...config, options: { include: [entry] } },
    compileGlob,
  );
  try {
    return startsOf(entry, config.root).some((start) =>
      hasFile(start, (file) => !whyExcluded(file)),
    );
  } catch {
    // What cannot be read may hold a match.
    return true;
  }
}

export function warnOfUnmatchedIncludes(config: Config): void {
  for (const entry of config.options.include ?? []) {
    const isException = entry.startsWith('!');
    if (isException || matchesAnything(entry, config)) continue;
    warn(unmatchedInclude(entry, config.file as string));
  }
}
