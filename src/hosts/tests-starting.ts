// The signs that a runner has got as far as its tests, for `expropriate run`. A release that does not
// give its sign only goes without the warning of a missing plugin.
import { endsWith, exec } from '../captured';
import { reportTests } from './plugin/report';

/** Jest loads this when it has read its config, found tests and run the global set-up. */
const JEST_RUNNER = /[\\/]jest-runner[\\/]build[\\/]index\.js$/;

/** To be called when a CommonJS file has run. That may be under a test's stubs. */
export function noticeJestRunner(file: string): void {
  if (endsWith(file, 'index.js') && exec(JEST_RUNNER, file)) reportTests();
}

/** To be called as a process or a thread starts. Vitest sets this variable for its workers alone. */
export function noticeVitestWorker(): void {
  if (process.env.VITEST_MODE !== undefined) reportTests();
}
