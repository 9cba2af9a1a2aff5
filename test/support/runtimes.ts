// Bun and Deno, with their telemetry and their checks for updates off.
import { join } from 'node:path';
import { TOOLS } from './project';

export const BUN = join(TOOLS, '@oven/bun-linux-x64/bin/bun');
export const DENO = join(TOOLS, '@deno/linux-x64-glibc/deno');

/** Each keeps its cache in the project that it runs. */
export const OFFLINE = {
  DO_NOT_TRACK: '1',
  BUN_RUNTIME_TRANSPILER_CACHE_PATH: 'node_modules/.bun',
  DENO_NO_UPDATE_CHECK: '1',
  DENO_DIR: 'node_modules/.deno-cache',
};
