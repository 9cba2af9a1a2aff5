// For a test file that has failed: says so if it takes a private name that is not published.
import { warn } from '../../config/log';
import { loadConfig } from '../../config/options';
import { createProject } from '../../pipeline/project';
import { runSync } from '../../pipeline/steps';
import { seenLackingIn, unpublishedImportsOf } from '../../pipeline/unpublished';
import type { Given } from './copies/given';

const CONDITIONS = ['node', 'import', 'require', 'default'];

export function explainFailure({ config, resolver, testFile }: Given, errors: unknown[]): void {
  const messages = errors.map((error) => String((error as Error | undefined)?.message));
  const failed = {
    file: testFile,
    project: createProject(loadConfig(config.rootDir)),
    resolve: (specifier: string, from: string) =>
      resolver.resolveModule(from, specifier, { conditions: CONDITIONS }),
    isSeenLacking: seenLackingIn(messages),
  };
  runSync(unpublishedImportsOf(failed)).forEach(warn);
}
