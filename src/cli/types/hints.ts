// How to bring the generated folder into a type check without changing any build.
import { dirname, join, relative, resolve } from 'node:path';
import { toPosix } from '../../config/paths';
import { shortPath } from '../output';
import { isInside } from '../source-files';
import { usualEntry } from './supporting-files';
import type { Tsconfig } from './tsconfigs';

const OWN_CONFIG = 'tsconfig.expropriate.json';
const EMITTING_FLAGS = [
  'composite',
  'incremental',
  'declaration',
  'declarationMap',
  'emitDeclarationOnly',
  'isolatedDeclarations',
];
const EMITTING_PATHS = ['declarationDir', 'tsBuildInfoFile'];

const pathFrom = (folder: string, to: string): string => toPosix(relative(folder, to)) || '.';

function includeOf({ settings, file }: Tsconfig): string[] {
  const { include = settings.files ? [] : ['**/*'] } = settings;
  return include.map((each) => pathFrom(dirname(file), resolve(dirname(file), each)));
}

/** Its `exclude` less the patterns that hide `entry`, if any does. */
function excludeWithout(config: Tsconfig, entry: string): string[] | undefined {
  const hiding = config.excludersOf(entry);
  if (hiding.length === 0) return undefined;
  return config.settings.exclude?.filter((pattern) => !hiding.includes(pattern));
}

const listOf = (paths: string[]): string => JSON.stringify(paths).replaceAll('","', '", "');

/** For a package with several projects, as Nx has. One folder would bring all of them into each check. */
export function otherProjectHint({ file }: Tsconfig, out: string): string {
  const command = `expropriate types --project ${shortPath(file)} --out ${shortPath(out)}`;
  return `${shortPath(file)} checks other files that use expropriate. For their types, run: ${command}`;
}

export function noTsconfigHint(root: string, out: string): string {
  const own = {
    compilerOptions: { noEmit: true, allowJs: true, module: 'nodenext' },
    include: ['**/*', `${pathFrom(root, out)}/**/*`],
  };
  const path = shortPath(join(root, 'tsconfig.json'));
  return `No tsconfig includes ${shortPath(out)}, so nothing reads it yet. Save this as ${path}, and check with tsc:\n${JSON.stringify(own, null, 2)}`;
}

/** `others` are the package's remaining tsconfigs: one that emits may inherit the `include`. */
export function includeHint(
  checker: Tsconfig,
  others: Tsconfig[],
  root: string,
  out: string,
): string {
  const folder = dirname(checker.file);
  const { compilerOptions, references } = checker.settings;
  // TypeScript takes a bare `.expropriate` for a file, and passes over it in silence.
  const include = [...new Set([...includeOf(checker), `${pathFrom(folder, out)}/**/*`])];
  const exclude = excludeWithout(checker, usualEntry(out));
  const isRooted = isInside(resolve(folder, compilerOptions.rootDir ?? '.'), out);
  const feedsBuild = others.some(
    (other) =>
      other.emits &&
      dirname(other.file) === folder &&
      String(includeOf(other)) === String(includeOf(checker)),
  );
  if (!checker.emits && !feedsBuild && (isRooted || !compilerOptions.rootDir)) {
    const alsoExclude = exclude ? ` and "exclude": ${listOf(exclude)}` : '';
    return `In ${shortPath(checker.file)}, set "include": ${listOf(include)}${alsoExclude}`;
  }

  function unset(names: string[], value: false | null): object {
    const set = names.filter((name) => (compilerOptions as Record<string, unknown>)[name]);
    return Object.fromEntries(set.map((name) => [name, value]));
  }
  const own = {
    extends: `./${pathFrom(folder, checker.file)}`,
    compilerOptions: {
      noEmit: true,
      ...unset(EMITTING_FLAGS, false),
      ...unset(EMITTING_PATHS, null),
      ...(!isRooted && { rootDir: pathFrom(folder, root) }),
    },
    include,
    exclude,
    references,
  };
  const path = shortPath(join(folder, OWN_CONFIG));
  return `${shortPath(checker.file)} shapes a build, so leave it as it is. Save this as ${path}, and check with tsc -p ${path}:\n${JSON.stringify(own, null, 2)}`;
}
