import { SELF } from '../hosts/node/channel/protocol';
import { transformFile } from '../pipeline/transform-file';
import { currentProject } from '../pipeline/project';
import { runSync } from '../pipeline/steps';
import { onlyFile } from './arguments';
import { requestFor } from './inspect';
import { complain, Exit } from './output';
import { existingFile } from './source-files';

export function show(args: string[]): number {
  const path = onlyFile(args, 'show');
  const file = existingFile(path);
  if (!file) return Exit.Problem;
  const result = runSync(transformFile(currentProject(), { ...requestFor(file), self: SELF }));
  if (result.skipped !== undefined) complain(`${path} is left as it is: ${result.skipped}`);
  if (result.skipped !== undefined && result.unparsable) return Exit.Problem;
  process.stdout.write(result.code.replace(/\n?$/, '\n'));
  return Exit.Ok;
}
