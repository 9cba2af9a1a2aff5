// Runs a watcher whose tests print `SEEN:…:END`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { environment, TOOL_NODE } from './project';

export const lastSeen = (output) => [...output.matchAll(/SEEN:([\w$:,]+):END/g)].at(-1)?.[1];

/** How long a watcher may take to answer, and how long it is left to settle before the next edit. */
const PATIENCE_MS = 30_000;
const SETTLING_MS = 1500;

/** Starts a watcher, and gives the function that waits for its next answer. */
export function watch(t, project, { args, env }) {
  const child = spawn(TOOL_NODE, args, { cwd: project.dir, env: environment(env), detached: true });
  t.after(() => process.kill(-child.pid, 'SIGKILL'));

  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));

  return async function assertComes(expected, what) {
    const deadline = Date.now() + PATIENCE_MS;
    while (lastSeen(output) !== expected && Date.now() < deadline) await sleep(50);
    await sleep(SETTLING_MS);
    assert.equal(lastSeen(output), expected, `${what}\n${output}`);
    output = '';
  };
}
