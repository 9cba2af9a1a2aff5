// Node's own reporter merges the instances of a file only while it follows no source map. Once it
// does, one instance hides the others. So a process that made copies merges them before it ends.
import fs from 'node:fs';
import { join } from 'node:path';
import { stopCoverage, takeCoverage } from 'node:v8';
import { threadId } from 'node:worker_threads';
import { warn } from '../config/log';
import { privately } from '../hooks/isolation';
import { inexactCoverage } from '../warnings';

interface ProcessCoverage {
  result: { url: string }[];
}

function mergeInstances(folder: string): void {
  takeCoverage();
  stopCoverage();
  const { mergeProcessCovs } = require('@bcoe/v8-coverage') as {
    mergeProcessCovs(all: ProcessCoverage[]): ProcessCoverage;
  };
  const isOurs = (name: string): boolean =>
    name.startsWith(`coverage-${process.pid}-`) && name.endsWith(`-${threadId}.json`);
  for (const name of fs.readdirSync(folder).filter(isOurs)) {
    const coverage = JSON.parse(fs.readFileSync(join(folder, name), 'utf8')) as ProcessCoverage;
    const files = coverage.result.filter(({ url }) => url.startsWith('file:'));
    const { result } = mergeProcessCovs(files.map((script) => ({ result: [script] })));
    fs.writeFileSync(join(folder, name), JSON.stringify({ ...coverage, result }));
  }
}

export function mergeInstancesAtExit(): void {
  const folder = process.env.NODE_V8_COVERAGE;
  if (!folder || !process.env.NODE_TEST_CONTEXT) {
    warn(
      inexactCoverage(
        'a file with copies',
        "Node's reporter runs in the same process, where it merges copies only if no source map is loaded. Run node --test with its default isolation, or use c8.",
      ),
    );
    return;
  }
  const emit = process.emit as (this: unknown, ...args: unknown[]) => boolean;
  // Not a listener: this must come after every other, whose work is to be counted too.
  process.emit = function (this: unknown, ...args: unknown[]) {
    const result = emit.apply(this, args);
    if (args[0] === 'exit') privately(() => mergeInstances(folder));
    return result;
  } as typeof process.emit;
}
