// A new process is the oracle. SEQUENCES=5000 makes a long run of it, and SEED another one.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { test } from 'node:test';
import { createProject, HOOK, OFF } from '../support/project';
import { sequenceProject } from '../support/sequences';

const BATCH = 100;
const [count, first] = [Number(process.env.SEQUENCES ?? BATCH), Number(process.env.SEED ?? 1)];

for (let seed = first; seed < first + count / BATCH; seed++) {
  test(`after the last undo, all that is loaded equals a new process (seed ${seed})`, () => {
    const { drawn, files } = sequenceProject(seed, BATCH);
    const project = createProject({ ...files, 'package.json': { expropriate: { cache: false } } });
    const run = (args, env) => JSON.parse(project.pass(['--no-warnings', ...args], env).stdout);
    const plain = run(['plain.mjs'], OFF);
    const mocked = run([...HOOK, 'mocked.mjs']);

    const withFakes = mocked.filter(({ sawFake }) => sawFake).length;
    assert.ok(withFakes > BATCH / 4, `only ${withFakes} sequences met a fake`);
    mocked.forEach(({ reports }, s) => {
      const report = `sequence ${s}: ${JSON.stringify(drawn[s])}\nplain: ${JSON.stringify(plain[s])}\nafter: ${JSON.stringify(reports)}`;
      assert.deepEqual(reports, [plain[s], plain[s], plain[s]], report);
    });
    rmSync(project.dir, { recursive: true });
  });
}
