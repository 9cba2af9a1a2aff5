// A process that moved characters or made copies takes its own figures as it ends, and mends them.
import fs = require('node:fs');
import { join } from 'node:path';
import { readText } from '../../../config/files';
import { warn } from '../../../config/log';
import { once } from '../../../shared/once';
import { privately } from '../../../isolation';
import { inexactCoverage } from '../../../warnings';
import { afterExit } from '../after-exit';
import { hasAnyMoved } from '../thread/moved';
import { canMendFigures, coverageFolder, reporterFollowsSourceMaps } from './measuring';
import { mendOffsets, mergeInstances, type ProcessCoverage } from './mend-report';

let mustMerge = false;

function mendFiles(folder: string): void {
  // This resets the counts, so what Node writes at the very end adds nothing.
  process.getBuiltinModule('node:v8').takeCoverage();
  const { threadId } = process.getBuiltinModule('node:worker_threads');
  const { timeOrigin } = process.getBuiltinModule('node:perf_hooks').performance;
  const ofThisThread = new RegExp(`^coverage-${process.pid}-(\\d+)-${threadId}\\.json$`);
  // The number is the time of writing. In a container, an earlier run may have had the same pid.
  const isOurs = (name: string): boolean => Number(ofThisThread.exec(name)?.[1]) >= timeOrigin;
  // That last file still lists our maps. c8 takes each map from the file whose name comes last.
  const last = join(
    folder,
    `expropriate-${process.pid}-${Math.floor(timeOrigin)}-${threadId}.json`,
  );
  // A runner may have loaded this file twice, and then the other instance has mended some already.
  const earlier = JSON.parse(readText(last) ?? '{}') as ProcessCoverage;
  const maps = earlier['source-map-cache'] ?? {};
  for (const name of fs.readdirSync(folder).filter(isOurs)) {
    const coverage = JSON.parse(fs.readFileSync(join(folder, name), 'utf8')) as ProcessCoverage;
    Object.assign(maps, mendOffsets(coverage));
    if (mustMerge) mergeInstances(coverage);
    fs.writeFileSync(join(folder, name), JSON.stringify(coverage));
  }
  fs.writeFileSync(last, JSON.stringify({ result: [], 'source-map-cache': maps }));
}

function mend(): void {
  if (!mustMerge && !hasAnyMoved()) return;
  try {
    privately(() => mendFiles(coverageFolder as string));
  } catch (error) {
    warn(inexactCoverage('this process', `they could not be mended: ${(error as Error).message}`));
  }
}

export const mendCoverageAtExit = once((): void => {
  // The work of every other listener is to be counted too.
  if (canMendFigures) afterExit(mend);
});

/** Called before a copy of any kind runs. */
export const keepCoverageOfCopies = once((): void => {
  mendCoverageAtExit();
  mustMerge = reporterFollowsSourceMaps;
  if (!mustMerge || canMendFigures) return;
  warn(
    inexactCoverage(
      'a file with copies',
      "Node's reporter runs in the same process, where it merges copies only if no source map is loaded. Run node --test with its default isolation, or use c8.",
    ),
  );
});
