// Runs a project that never calls expropriate with the switch off and on. The host is the oracle:
// whatever the project prints as `SEEN <feature>: <value>` must be the same in both runs.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createProject, installCopy, INSTALLED_CLI, OFF, TOOL_NODE } from '../../support/project';

const linesSeenIn = (output) => (output.match(/SEEN .*/g) ?? []).sort();

function layOut({ fixture, files = {}, packages, links = {} }) {
  const project = createProject({}, packages);
  if (fixture) cpSync(join(__dirname, 'fixtures', fixture), project.dir, { recursive: true });
  project.write(files);
  for (const [name, folder] of Object.entries(links)) project.link(`node_modules/${name}`, folder);
  installCopy(project);
  return project;
}

function run(project, { binary = TOOL_NODE, args, env, cwd = '.' }, { isOn, logs = false }) {
  const [program, ...command] = isOn
    ? [TOOL_NODE, project.at(INSTALLED_CLI), 'run', binary, ...args]
    : [binary, ...args];
  const variables = { ...env, ...OFF, EXPROPRIATE_DEBUG: String(logs) };
  const options = { node: program, cwd: project.at(cwd) };
  const { status, stdout, stderr } = project.run(command, variables, options);
  return { status, output: `${stdout}\n${stderr}` };
}

function assertSame(on, off) {
  assert.equal(on.status, off.status, on.output);
  assert.deepEqual(linesSeenIn(on.output), linesSeenIn(off.output));
  assert.doesNotMatch(on.output, /expropriate: warning/);
}

function compare(row) {
  const project = layOut(row);

  const off = run(project, row, { isOn: false });
  assert.equal(off.status, row.status ?? 0, off.output);
  assert.equal(linesSeenIn(off.output).length, row.features, off.output);

  const on = run(project, row, { isOn: true, logs: true });
  assertSame(on, off);
  if (row.alsoWarm) assertSame(run(project, row, { isOn: true }), off);

  // Two runs would also be equal if expropriate had done nothing.
  assert.ok(row.transforms.length > 0);
  for (const file of row.transforms) {
    const line = `expropriate: transformed ${project.at(file)}`;
    assert.ok(on.output.includes(line), `${file} was not transformed\n${on.output}`);
  }
}

/**
 * A row has a `name`, and then:
 * - its project: a folder of fixtures/ as `fixture`, more `files`, and `packages` or `links` to install
 * - its command: `binary`, `args`, `env`, `cwd`, and its exit `status` if that is not 0
 * - `features`, the number of lines that it prints, and `transforms`, files that must come through us
 * - `alsoWarm`, for a third run over the cache, which takes a shorter path where nothing is logged
 */
export function sameOffAndOn(rows) {
  for (const row of rows) test(row.name, () => compare(row));
}
