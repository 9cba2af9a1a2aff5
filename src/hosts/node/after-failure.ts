// What the preload does as a process ends in failure: it looks for a test that took a private name.
import { existsSync, realpathSync } from 'node:fs';
import { isInNodeModules } from '../../config/files';
import { warn } from '../../config/log';
import { looksLikeTest, toPath } from '../../config/paths';
import { currentProject } from '../../pipeline/project';
import { runSync } from '../../pipeline/steps';
import { resolveAsRequire } from '../../pipeline/transform-file';
import { unpublishedImportsOf } from '../../pipeline/unpublished';
import { NodeModule } from './internals';
import { directLine } from './thread/esm-hooks';

/** One process may have run a thousand files, and nobody should wait for all to be parsed. */
const MOST_MS = 500;

const asFiles = (args: string[]): string[] =>
  args.filter((each) => existsSync(each)).map((each) => realpathSync(each));

/** Hooks on another thread are not asked, since that thread may be what has failed. */
function importedFiles(args: string[]): string[] {
  const seen = directLine()?.reply(['seen', null]) as [url: string, skipped: string][] | undefined;
  return seen ? seen.map(([url]) => toPath(url)) : asFiles(args);
}

/** The entry point, and then the tests that were loaded, the newest first. */
function suspects(): Set<string> {
  // The files on the command line of `node --test` run in other processes, which speak for themselves.
  const args = process.execArgv.includes('--test') ? [] : process.argv.slice(1);
  const loaded = [...Object.keys(NodeModule._cache), ...importedFiles(args)];
  const files = [...asFiles(args.slice(0, 1)), ...loaded.filter(looksLikeTest).reverse()];
  return new Set(files.filter((file) => !isInNodeModules(file)));
}

/** A module that an import could not be linked to is in the cache too, with no exports yet. */
function isSeenLacking(file: string, name: string): boolean {
  const module = NodeModule._cache[file];
  return module !== undefined && !(name in Object(module.exports));
}

export function explainFailure(): void {
  const project = currentProject();
  const end = process.uptime() + MOST_MS / 1000;
  for (const file of suspects()) {
    const failed = { file, project, resolve: resolveAsRequire, isSeenLacking };
    runSync(unpublishedImportsOf(failed)).forEach(warn);
    if (process.uptime() > end) return;
  }
}
