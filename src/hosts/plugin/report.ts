// How `expropriate run` learns whether a runner used a plugin, in whichever of its processes.
import { rmSync } from 'node:fs';

/** Names an empty file that `run` has made, and that a plugin removes. */
export const PLUGIN_AWAITED = 'EXPROPRIATE_PLUGIN_AWAITED';
export const AWAITED_NAME = 'no-plugin-yet';

export function reportPlugin(): void {
  const file = process.env[PLUGIN_AWAITED];
  if (file?.endsWith(AWAITED_NAME)) rmSync(file, { force: true });
}
