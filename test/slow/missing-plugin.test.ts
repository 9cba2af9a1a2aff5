// `run` warns of a missing plugin only if the runner got as far as its tests.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CLI, createProject, OFF, TOOL_NODE } from '../support/project';
import { JESTS, VITESTS } from '../support/runners';

const FAILING = { 'a.test.js': `test('a', () => expect(1).toBe(2));` };

function outputOf(files, command) {
  const args = [CLI, 'run', TOOL_NODE, ...command];
  const { status, stdout, stderr } = createProject(files).run(args, OFF, { node: TOOL_NODE });
  assert.equal(status, 1, stdout + stderr);
  return stdout + stderr;
}

const RUNNERS = [
  ...Object.entries(JESTS).map(([major, folder]) => ({
    name: `Jest ${major}`,
    command: [`${folder}/bin/jest.js`, '--cacheDirectory=node_modules/.jest'],
    config: 'jest.config.js',
  })),
  ...Object.entries(VITESTS).map(([major, folder]) => ({
    name: `Vitest ${major}`,
    command: [`${folder}/vitest.mjs`, 'run', '--globals'],
    config: 'vitest.config.js',
  })),
];

for (const { name, command, config } of RUNNERS) {
  test(`${name}: a failed test without the plugin gets the warning`, () => {
    assert.match(outputOf(FAILING, command), /1 failed[^]*EXPROPRIATE_NO_PLUGIN/);
  });

  test(`${name}: a broken config gets none, and nor does a run that finds no test`, () => {
    const broken = outputOf({ ...FAILING, [config]: `throw new Error('unloadable');` }, command);
    assert.match(broken, /unloadable/);

    const empty = outputOf({}, command);
    assert.match(empty, /No test.* found/);
    assert.doesNotMatch(broken + empty, /NO_PLUGIN/);
  });
}

test("Vitest's threads give the sign too", () => {
  const command = [...RUNNERS.at(-1).command, '--pool=threads'];
  assert.match(outputOf(FAILING, command), /EXPROPRIATE_NO_PLUGIN/);
});
