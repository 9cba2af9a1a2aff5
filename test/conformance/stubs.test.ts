// What a test or its runner has mocked, stubbed or reset before our code first runs there.
import { join } from 'node:path';
import { test } from 'node:test';
import { createProject, filesOf, installCopy, TOOL_NODE } from '../support/project';
import { assertPassed, JESTS, VITESTS } from '../support/runners';

function runIn(name, folder, args) {
  const project = createProject(filesOf(join(__dirname, 'stubs')));
  project.link(`node_modules/${name}`, folder);
  installCopy(project);
  const { status, stdout, stderr } = project.run(args, {}, { node: TOOL_NODE });
  return { status, output: stdout + stderr };
}

for (const [major, folder] of Object.entries(JESTS)) {
  test(`Jest ${major}`, () => {
    assertPassed(runIn('jest', folder, [join(folder, 'bin/jest.js'), '--runInBand']), 5);
  });
}

for (const [major, folder] of Object.entries(VITESTS)) {
  for (const pool of ['forks', 'vmThreads']) {
    test(`Vitest ${major}, ${pool}`, () => {
      assertPassed(runIn('vitest', folder, [join(folder, 'vitest.mjs'), 'run', '--pool', pool]), 1);
    });
  }
}
