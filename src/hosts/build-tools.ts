// A build tool that has no place for a plugin of ours is joined as Node's hook sees it load.
import { endsWith, exec } from '../captured';

/** The file that makes the plugin with which Angular's builders compile. */
const ANGULAR_COMPILER =
  /[\\/]@angular[\\/]build[\\/]src[\\/]tools[\\/]esbuild[\\/]angular[\\/]compiler-plugin\.js$/;

/** To be called when a CommonJS file has run. That may be under a test's stubs. */
export function joinBuildTool(file: string, exports: unknown): void {
  if (!endsWith(file, 'compiler-plugin.js') || !exec(ANGULAR_COMPILER, file)) return;
  (require('./angular') as typeof import('./angular')).joinAngular(file, exports);
}
