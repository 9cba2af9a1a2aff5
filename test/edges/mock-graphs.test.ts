// Plain Node is the oracle. GRAPHS=5000 makes a long run of it, and SEED another one.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { test } from 'node:test';
import { assertSameResults, graphProject } from '../support/graphs';
import { createProject, HOOK, node, OFF } from '../support/project';

const BATCH = 100;
const [count, first] = [Number(process.env.GRAPHS ?? BATCH), Number(process.env.SEED ?? 1)];

for (let seed = first; seed < first + count / BATCH; seed++) {
  test(`load gives what plain Node gives with the mocks on disk, and leaves no trace (seed ${seed})`, () => {
    const { graphs, files } = graphProject(seed, BATCH, { canRequireCopies: node.soundSyncHooks });
    const project = createProject({ ...files, 'package.json': { expropriate: { cache: false } } });
    const plain = JSON.parse(project.pass(['--no-warnings', 'plain.mjs'], OFF).stdout);
    const { stdout, stderr } = project.pass(['--no-warnings', ...HOOK, 'loaded.mjs']);
    assert.equal(stderr, '');
    assertSameResults(graphs, JSON.parse(stdout), plain);
    rmSync(project.dir, { recursive: true });
  });
}
