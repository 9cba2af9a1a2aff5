// A plugin in the root's config does nothing for Vitest's projects, and nothing in them can tell.
import { warn } from '../../config/log';
import { once } from '../../shared/once';
import { noPlugin } from '../../warnings';
import { FIX_FOR_PROJECTS } from './explain';

let isInAnyProject = false;

export function noteProjectWithPlugin(): void {
  isInAnyProject = true;
}

/** Only a project that has the plugin can add a reporter. So if none has, this waits for the exit. */
export const warnIfNoProjectHasPlugin = once((): void => {
  process.once('exit', (code) => {
    if (code !== 0 && !isInAnyProject) warn(noPlugin('vitest', FIX_FOR_PROJECTS));
  });
});
