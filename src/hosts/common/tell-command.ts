// How `expropriate run` learns what a runner did, in whichever of its processes. For each event it
// makes an empty file, and names it in a variable. The process that sees the event removes the file.
import { rmSync } from 'node:fs';

export interface Awaited {
  variable: string;
  fileName: string;
}

export const PLUGIN: Awaited = {
  variable: 'EXPROPRIATE_PLUGIN_AWAITED',
  fileName: 'no-plugin-yet',
};
export const TESTS: Awaited = { variable: 'EXPROPRIATE_TESTS_AWAITED', fileName: 'no-tests-yet' };

function report({ variable, fileName }: Awaited): void {
  try {
    const file = process.env[variable];
    if (file?.endsWith(fileName)) rmSync(file, { force: true });
  } catch {
    // A process may be forbidden to write, and that must not fail its tests.
  }
}

export const reportPlugin = (): void => report(PLUGIN);

export const reportTests = (): void => report(TESTS);
