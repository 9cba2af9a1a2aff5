// In each runner, a `mock()` holds until its undo, and then all is as in a new process of plain Node.
// SEQUENCES=1000 makes a long run of it, and SEED another one.
import { rmSync } from 'node:fs';
import { test } from 'node:test';
import { createProject, OFF } from '../support/project';
import { assertNoFaults, drawSequences, sequenceFiles } from '../support/sequences';
import { inEsMode, projectIn, vitest, withBabel } from './support/generated-runs';

const BATCH = 25;
const [count, first] = [Number(process.env.SEQUENCES ?? BATCH), Number(process.env.SEED ?? 1)];

/**
 * There, with no plugin at all, `import()` fails in CommonJS that was required. And CommonJS that has
 * thrown stays in the cache, so that its next `require` succeeds.
 */
function forVmPool({ modules, steps }) {
  for (const each of modules.filter(({ ext }) => ext === 'cjs')) {
    each.edges = each.edges.filter(({ to }) => modules[to].ext === 'cjs');
    for (const edge of each.edges) if (edge.form.includes('import()')) edge.form = 'lazy require';
  }
  for (const step of steps) if (step.kind === 'missing') step.kind = 'plain';
}

const RUNNERS = [
  vitest(5, 'forks'),
  { ...vitest(5, 'vmThreads'), adapt: forVmPool },
  vitest(4, 'threads'),
  inEsMode(30),
  { ...withBabel(30), hasRequire: true },
  inEsMode(29),
];

const frame = (body) => `test('the sequences', async () => {\n${body}\n}, 150_000);`;

function inPlainNode(drawn) {
  const project = createProject(sequenceFiles(drawn));
  project.pass(['plain.mjs'], OFF);
  const results = JSON.parse(project.read('results.json'));
  rmSync(project.dir, { recursive: true });
  return results;
}

function compare(runner, seed) {
  const drawn = drawSequences(seed, BATCH);
  if (runner.adapt) drawn.forEach(runner.adapt);
  const files = sequenceFiles(drawn, { frame, hasRequire: runner.hasRequire });
  const project = projectIn(runner, files);
  assertNoFaults(drawn, project.run('mocked.mjs').results, inPlainNode(drawn));
  rmSync(project.dir, { recursive: true });
}

RUNNERS.forEach((runner, index) => {
  for (let batch = 0; batch < count / BATCH; batch++) {
    // Each runner has seeds of its own, so that together they cover more.
    const seed = first + batch * RUNNERS.length + index;
    test(`${runner.name}: a mock holds until its undo, and leaves no trace (seed ${seed})`, () =>
      compare(runner, seed));
  }
});
