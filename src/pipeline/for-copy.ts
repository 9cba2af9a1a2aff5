// What a copy needs to know of a module that a runner's own steps go on to transform.
import type { Edit, Outline } from '../transform/types';
import { readOutline } from './lazy-transform';
import { transformAfresh, transformCached } from './cached-transform';
import type { HostModule } from './host';
import type { Project } from './project';

/** It is plain data, since a runner may transform in another process than the test's. */
export interface Description {
  /** Absent if the text does not parse. */
  outline?: Outline;
  published: string[];
  /** Why its bindings are out of reach. */
  skipped?: string;
  /** Those of `replace`. Absent if they could not be made. */
  edits?: Edit[];
}

/** The names in `replace`, and the text that the runner runs. */
interface Replacing {
  names: string[];
  laterText: string;
}

export interface CopyOptions {
  /** Why the runner's text has no tail, if the host knows that it has none. */
  skipped?: string;
  replacing?: Replacing;
}

const asUntouched = (module: HostModule, skipped: string): Description => ({
  outline: readOutline(module),
  published: [],
  skipped,
});

function describePlain(project: Project, module: HostModule): Description {
  const result = transformCached(project, { ...module, wantsOutline: true });
  if (result.skipped !== undefined) return asUntouched(module, result.skipped);
  return { outline: result.outline(), published: result.published };
}

function describeReplaced(project: Project, module: HostModule, replacing: Replacing): Description {
  const { names: replace, laterText } = replacing;
  const result = transformAfresh(project, { ...module, wantsOutline: true, replace, laterText });
  if (result.skipped !== undefined) return asUntouched(module, result.skipped);

  const published = result.bindings.flatMap(({ publishAs }) => publishAs ?? []);
  return { outline: result.outline, published, edits: result.laterEdits };
}

export function describeForCopy(
  project: Project,
  module: HostModule,
  { skipped, replacing }: CopyOptions,
): Description {
  if (skipped) return asUntouched(module, skipped);
  return replacing ? describeReplaced(project, module, replacing) : describePlain(project, module);
}
