// The file that TypeScript takes a specifier for. Version 7 has no interface to ask, so this follows its
// rules, and test/slow/type-resolution.test.ts holds it to the compiler.
import { statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { formatOf } from '../../pipeline/formats';
import { isInside } from '../source-files';
import { packageTargets, type Conditions } from './package-targets';
import type { Tsconfig } from './tsconfigs';
import { RELATIVE } from './typed-copy';

const WRITTEN_EXTENSION = /(?:\.d)?\.([cm]?)[jt]sx?$/;

function extensionsOf(system: string): string[] {
  if (system) return [`.${system}ts`, `.d.${system}ts`, `.${system}js`];
  return ['.ts', '.tsx', '.d.ts', '.js', '.jsx'];
}

/** The files that a path may stand for, in the order in which they are tried. */
function spellingsOf(path: string, { settings }: Tsconfig): string[] {
  const { moduleSuffixes = [''] } = settings.compilerOptions;
  const withEndings = (stem: string, system = ''): string[] =>
    extensionsOf(system).flatMap((extension) =>
      moduleSuffixes.map((suffix) => stem + suffix + extension),
    );

  const written = WRITTEN_EXTENSION.exec(path);
  const asFile = written ? withEndings(path.slice(0, written.index), written[1]) : [];
  return [...asFile, ...withEndings(path), ...withEndings(join(path, 'index'))];
}

/** `rootDirs` are as one folder, so a path in one may lie in any other. */
function inRootDirs(path: string, { file, settings }: Tsconfig): string[] {
  const roots = (settings.compilerOptions.rootDirs ?? []).map((each) =>
    resolve(dirname(file), each),
  );
  const [own] = roots.filter((root) => isInside(root, path)).sort((a, b) => b.length - a.length);
  return own === undefined
    ? [path]
    : [path, ...roots.map((root) => join(root, relative(own, path)))];
}

function conditionsOf(from: string, { settings }: Tsconfig): Conditions {
  const {
    module = '',
    moduleResolution = module,
    customConditions = [],
  } = settings.compilerOptions;
  const kind = moduleResolution.toLowerCase();
  if (['node', 'node10', 'classic'].includes(kind)) return undefined;

  const isAsNode = kind.startsWith('node');
  const isRequire = isAsNode ? formatOf(from) !== 'module' : /\.c[jt]s$/.test(from);
  return [
    'types',
    isRequire ? 'require' : 'import',
    ...(isAsNode ? ['node'] : []),
    ...customConditions,
  ];
}

/** A package's own `imports` and `exports` may name what it builds, which stands for the source. */
function withSourceOfOutput(path: string, { file, settings }: Tsconfig): string[] {
  const { outDir, declarationDir, rootDir = '.' } = settings.compilerOptions;
  const outputs = [declarationDir, outDir].flatMap((each) =>
    each ? resolve(dirname(file), each) : [],
  );
  const output = outputs.find((folder) => isInside(folder, path));
  return output ? [resolve(dirname(file), rootDir, relative(output, path)), path] : [path];
}

function placesOf(specifier: string, from: string, config: Tsconfig): string[] {
  if (RELATIVE.test(specifier)) return inRootDirs(resolve(dirname(from), specifier), config);

  const byPaths = config.pathsFor(specifier).map((each) => resolve(each));
  const byPackage = packageTargets(specifier, from, conditionsOf(from, config));
  return [...byPaths, ...byPackage.flatMap((path) => withSourceOfOutput(path, config))];
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function resolveAsTypeScript(
  specifier: string,
  from: string,
  config: Tsconfig,
): string | undefined {
  const places = placesOf(specifier, from, config);
  return places.flatMap((path) => spellingsOf(path, config)).find(isFile);
}
