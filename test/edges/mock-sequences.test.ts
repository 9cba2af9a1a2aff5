// A new process is the oracle. SEQUENCES=5000 makes a long run of it, and SEED another one.
import { rmSync } from 'node:fs';
import { test } from 'node:test';
import { createProject, HOOK, OFF } from '../support/project';
import { assertNoFaults, drawSequences, sequenceFiles } from '../support/sequences';

const BATCH = 100;
const [count, first] = [Number(process.env.SEQUENCES ?? BATCH), Number(process.env.SEED ?? 1)];

for (let seed = first; seed < first + count / BATCH; seed++) {
  test(`a mock holds until its undo, and then all equals a new process (seed ${seed})`, () => {
    const drawn = drawSequences(seed, BATCH);
    const options = { expropriate: { cache: false } };
    const project = createProject({ ...sequenceFiles(drawn), 'package.json': options });

    function run(args, env) {
      project.pass(['--no-warnings', ...args], env);
      return JSON.parse(project.read('results.json'));
    }
    assertNoFaults(drawn, run([...HOOK, 'mocked.mjs']), run(['plain.mjs'], OFF));
    rmSync(project.dir, { recursive: true });
  });
}
