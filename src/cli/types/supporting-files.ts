// What the generated folder needs beside the descriptions. A tsconfig's `include` passes over node_modules,
// so one file outside it, the entry, leads TypeScript in. Other tools do see that file. It holds only
// comments, which leaves them nothing to lint, format or count.
import { join } from 'node:path';
import { readText } from '../../config/files';
import { relativeSpecifier } from '../../config/paths';
import { literal } from '../../transform/literals';
import { isInAngularWorkspace } from './angular';
import {
  HEADER,
  hiddenFolder,
  MANIFEST,
  PRETTIER_CONFIG,
  referenceTo,
  TSCONFIG,
} from './generated-names';
import type { Tsconfig } from './tsconfigs';
import { settingOfPackage } from '../../hosts/common/config-file';

/** V8's coverage would count even a file of comments. A glob such as `*.ts` passes over a `.cts` file. */
export const usualEntry = (out: string): string => join(out, 'expropriate.d.cts');
const plainEntry = (out: string): string => join(out, 'expropriate.d.ts');

export const includesFolder = (config: Tsconfig, out: string): boolean =>
  config.lists(usualEntry(out)) || config.lists(plainEntry(out));

/**
 * ESLint stops at a `.cts` file if its rules with types are for every file, and its types for `*.ts` alone.
 * It has types for a `.d.ts` file from `projectService`, or from a tsconfig.json that includes the folder.
 * Either name works for TypeScript, so a mention in the config will do.
 */
function lintsWithTypes(root: string, includers: Tsconfig[]): boolean {
  const isInMain = includers.some(({ file }) => file === join(root, 'tsconfig.json'));
  const sign = isInMain ? /projectService|TypeChecked/ : /projectService/;
  return ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].some((extension) =>
    sign.test(readText(join(root, `eslint.config.${extension}`)) ?? ''),
  );
}

/** It is a `.d.ts` file for that linter, for Angular's test builders and for an `include` that ends in `*.ts`. */
export function entryOf(root: string, out: string, includers: Tsconfig[]): string {
  const isListed = includers.every((config) => config.lists(usualEntry(out)));
  const needsPlain = !isListed || isInAngularWorkspace(root) || lintsWithTypes(root, includers);
  return needsPlain ? plainEntry(out) : usualEntry(out);
}

/** The entry, and the index that it leads to, which refers to each description among `generated`. */
export function entryFiles(entry: string, out: string, generated: string[]): Map<string, string> {
  const index = join(hiddenFolder(out), 'index.d.ts');
  const names = generated.filter((file) => /\.names\.\w+$/.test(file)).sort();
  const references = names.map((file) => referenceTo(index, file));

  // Cleaning out each node_modules takes the index too, and that is to be no error. typescript-eslint
  // objects to `@ts-nocheck` in lower case, and to a reference that starts with `path`. A comment to
  // disable those rules would itself get a warning wherever they are off.
  const path = literal(relativeSpecifier(entry, index));
  const lead = `// oxlint-disable\n// @TS-NOCHECK\n/// <reference preserve="true" path=${path} />\n`;
  return new Map([
    [index, `${HEADER}// @ts-nocheck\n${references.join('')}`],
    [entry, HEADER + lead],
  ]);
}

/** A linter that uses types fails on a file that no tsconfig lists, and Prettier goes by the nearest config. */
export const configsOfTools = (out: string): Map<string, string> =>
  new Map([
    [join(out, 'tsconfig.json'), TSCONFIG],
    [join(out, '.prettierrc.toml'), PRETTIER_CONFIG],
  ]);

/**
 * With `moduleResolution: "bundler"`, TypeScript heeds `"type": "commonjs"` only for files in node_modules.
 * A copy would then resolve its imports as `require` does, and its source as `import` does. So the copies
 * get a package.json with no `type`, unless it would hide `#subpaths` or the package's own name.
 */
export function manifestOfCopies(root: string, out: string): Map<string, string> {
  const has = (key: string): boolean => settingOfPackage(key, root) !== undefined;
  const isCommonJs = settingOfPackage('type', root) === 'commonjs';
  if (!isCommonJs || has('imports') || has('exports')) return new Map();

  return new Map([[join(hiddenFolder(out), 'package.json'), MANIFEST]]);
}
