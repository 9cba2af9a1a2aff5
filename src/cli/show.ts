import { SELF } from '../hooks/esm-protocol';
import { instrument } from '../hooks/instrument';
import { currentProject } from '../hooks/project';
import { runSync } from '../hooks/steps';
import { onlyFile } from './arguments';
import { requestFor } from './inspect';
import { complain, Exit } from './output';
import { existingFile } from './source-files';

export function show(args: string[]): number {
  const path = onlyFile(args, 'show');
  const file = existingFile(path);
  if (!file) return Exit.Problem;
  const result = runSync(instrument(currentProject(), { ...requestFor(file), self: SELF }));
  if (result.skipped !== undefined) complain(`${path} is left as it is: ${result.skipped}`);
  if (result.skipped !== undefined && result.unparsable) return Exit.Problem;
  process.stdout.write(result.code.replace(/\n?$/, '\n'));
  return Exit.Ok;
}
