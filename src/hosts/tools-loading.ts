// What Node's hook does when it sees a tool start. Angular's builder has no place for a plugin of ours,
// so it is joined here. And `expropriate run` is told that a runner has got as far as its tests: a
// release that does not give its sign only goes without the warning of a missing plugin.
import { endsWith, exec } from '../shared/captured';
import { reportTests } from './common/tell-command';

/** The file that makes the plugin with which Angular's builders compile. */
const ANGULAR_COMPILER =
  /[\\/]@angular[\\/]build[\\/]src[\\/]tools[\\/]esbuild[\\/]angular[\\/]compiler-plugin\.js$/;

/** To be called when a CommonJS file has run. That may be under a test's stubs. */
export function joinBuildTool(file: string, exports: unknown): void {
  if (!endsWith(file, 'compiler-plugin.js') || !exec(ANGULAR_COMPILER, file)) return;
  (require('./angular') as typeof import('./angular')).joinAngular(file, exports);
}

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
