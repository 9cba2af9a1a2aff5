// Bun and Deno, with their telemetry and their checks for updates off.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { createProject, installCopy, INSTALLED_CLI, NODE, OFF, TOOLS } from './project';

export const BUN = join(TOOLS, '@oven/bun-linux-x64/bin/bun');
export const DENO = join(TOOLS, '@deno/linux-x64-glibc/deno');

/** Each keeps its cache in the project that it runs. */
export const OFFLINE = {
  DO_NOT_TRACK: '1',
  BUN_RUNTIME_TRANSPILER_CACHE_PATH: 'node_modules/.bun',
  DENO_NO_UPDATE_CHECK: '1',
  DENO_DIR: 'node_modules/.deno-cache',
};

/** A project that has a copy of the package. `on` runs a binary under `expropriate run`, and `off` as it is. */
export function runtimeProject(binary, files) {
  const project = createProject({ 'package.json': { type: 'module' }, ...files });
  installCopy(project);

  function run(program, args, env) {
    const { status, stdout, stderr } = project.run(
      args,
      { ...OFF, ...OFFLINE, ...env },
      { node: program },
    );
    return { status, output: stdout + stderr };
  }
  return {
    ...project,
    off: (args, env = {}) => run(binary, args, env),
    on: (args, env = {}) => run(NODE, [INSTALLED_CLI, 'run', binary, ...args], env),
  };
}

/** Gives what the run printed. */
export function passed({ status, output }) {
  assert.equal(status, 0, output);
  return output;
}
