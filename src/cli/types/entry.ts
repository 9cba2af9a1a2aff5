// A tsconfig's `include` passes over node_modules too, so one file outside it leads TypeScript in.
// Other tools do see that file. It holds only comments, which leaves them nothing to lint, format or count.
import { basename, join } from 'node:path';
import { relativeSpecifier } from '../../config/paths';
import { literal } from '../../transform/literals';
import { isInAngularWorkspace } from './angular';
import { HEADER, hiddenFolder, referenceTo } from './generated-names';
import type { Tsconfig } from './tsconfigs';

/** Coverage by V8 counts even comments, and its globs seldom take in `.cts`. */
const usualEntry = (out: string): string => join(out, 'expropriate.d.cts');
const plainEntry = (out: string): string => join(out, 'expropriate.d.ts');

export const holdsFolder = (config: Tsconfig, out: string): boolean =>
  config.lists(usualEntry(out)) || config.lists(plainEntry(out));

/** It is a `.d.ts` file for Angular's test builders, and for an `include` that ends in `*.ts`. */
export function entryOf(root: string, out: string, holders: Tsconfig[]): string {
  const isListed = holders.every((config) => config.lists(usualEntry(out)));
  return isListed && !isInAngularWorkspace(root) ? usualEntry(out) : plainEntry(out);
}

/** The entry, and the index that it leads to, which refers to each description among `generated`. */
export function entryFiles(entry: string, out: string, generated: string[]): Map<string, string> {
  const index = join(hiddenFolder(out), 'index.d.ts');
  const names = generated.filter((file) => /\.names\.\w+$/.test(file)).sort();
  const references = names.map((file) => referenceTo(index, file));

  // typescript-eslint objects to a reference that starts with `path`. A comment to disable the rule
  // would itself get a warning wherever that rule is off.
  const path = literal(relativeSpecifier(entry, index));
  const lead = `// oxlint-disable\n/// <reference preserve="true" path=${path} />\n`;
  return new Map([
    [index, `${HEADER}// @ts-nocheck\n${references.join('')}`],
    [entry, HEADER + lead],
  ]);
}

/** A linter that uses types fails on a file which the nearest tsconfig.json does not list. */
export function tsconfigOfEntry(entry: string): string {
  const options = '{ "strict": true, "noResolve": true, "noEmit": true, "types": [] }';
  const settings = `{ "files": [${literal(basename(entry))}], "compilerOptions": ${options} }`;
  return `${HEADER}// biome-ignore format: generated\n// prettier-ignore\n${settings}\n`;
}
