// In each runner, `load` gives what that runner gives with the mocks on disk. GRAPHS=1000 makes a long
// run of it, and SEED another one.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { test } from 'node:test';
import { assertSameResults, below, graphProject } from '../support/graphs';
import { OFF } from '../support/project';
import { inEsMode, projectIn, vitest, withBabel } from './support/generated-runs';

const BATCH = 50;
const [count, first] = [Number(process.env.GRAPHS ?? BATCH), Number(process.env.SEED ?? 1)];

const REQUIRES = ['whole', 'destructured', 'later', 'createRequire'];

/**
 * Vitest runs what is imported and leaves to Node what is required, so a file that is reached in both
 * ways has two instances, and all below a required file is Node's. Each file keeps to one way here.
 */
function forVitest({ modules }) {
  const isCommonJs = (n) => modules[n].ext === 'cjs';
  for (const each of modules.filter(({ n }) => isCommonJs(n))) {
    each.edges = each.edges.filter(({ to }) => isCommonJs(to));
    for (const edge of each.edges) if (!REQUIRES.includes(edge.form)) edge.form = 'later';
  }

  const edges = modules.flatMap((each) => each.edges);
  const required = edges.filter(({ form }) => REQUIRES.includes(form)).map(({ to }) => to);
  for (const edge of edges) {
    if (required.includes(edge.to) && !REQUIRES.includes(edge.form)) edge.form = 'createRequire';
  }
}

const canFail = ({ failure, mock }) => Boolean(failure) || mock === 'missing';

/** There, CommonJS that has thrown stays in the cache, and its next `require` succeeds. */
function forVmPool({ modules }) {
  forVitest({ modules });
  for (const each of modules.filter(({ ext }) => ext === 'cjs')) {
    each.failure = '';
    if (each.mock === 'missing') each.mock = 'plain';
  }
}

/** Jest's `createRequire` takes a folder for a file. */
function forEsMode({ modules }) {
  for (const edge of modules.flatMap(({ edges }) => edges)) edge.base = 'import.meta.url';
}

/**
 * Jest 29 wraps CommonJS anew for each import, so two stars that meet there are ambiguous. And it does
 * not wait for a module that a failed import has left awaiting.
 */
function forJest29({ modules }) {
  forEsMode({ modules });
  if (modules.some(canFail)) for (const each of modules) each.awaits = false;
  for (const edge of modules.flatMap(({ edges }) => edges)) {
    if (edge.form === 'star' && modules[edge.to].ext === 'cjs') edge.form = 'namespace';
  }
}

/**
 * Babel makes CommonJS of each file, which cannot await, and has no `import.meta` and no query. Its
 * imports copy names as they run, so in a cycle they get whatever the order of loading leaves them.
 */
function forBabel({ modules }) {
  for (const { n, ext, edges } of modules) {
    modules[n].awaits = false;
    for (const edge of edges) {
      edge.query = false;
      const isInCycle = below(modules, edge.to).includes(n);
      if (ext === 'cjs' || (edge.form !== 'createRequire' && !isInCycle)) continue;
      edge.form = 'dynamic';
      edge.isLive = modules[edge.to].ext === 'mjs';
    }
  }
}

const inVitest = (major, pool) => ({
  ...vitest(major, pool),
  adapt: forVitest,
  head: `import { createRequire } from 'node:module'; globalThis.requireWhole = createRequire(import.meta.url);`,
});

const inBabel = (major) => ({
  ...withBabel(major),
  adapt: forBabel,
  head: 'globalThis.requireWhole = require;',
});

const RUNNERS = [
  inVitest(5, 'forks'),
  { ...inVitest(5, 'vmThreads'), adapt: forVmPool },
  inVitest(4, 'threads'),
  inVitest(3, 'forks'),
  { ...inEsMode(30), adapt: forEsMode },
  inBabel(30),
  { ...inEsMode(29), adapt: forJest29 },
  inBabel(29),
];

const asTest = (head) => (body) => `import { writeFileSync } from 'node:fs';
${head ?? ''}
test('the graphs', async () => {
${body}
writeFileSync('results.json', JSON.stringify(results));
}, 150_000);`;

function compare(runner, seed) {
  const generated = graphProject(seed, BATCH, { adapt: runner.adapt, frame: asTest(runner.head) });
  const project = projectIn(runner, generated.files);

  function run(file, env) {
    const { stderr, results } = project.run(file, env);
    // A cycle can give a value an alias that no text shows, of which a load warns.
    assert.doesNotMatch(stderr, /warning EXPROPRIATE_(?!NOT_REACHED)/);
    return results;
  }
  assertSameResults(generated.graphs, run('loaded.mjs'), run('plain.mjs', OFF));
  rmSync(project.dir, { recursive: true });
}

RUNNERS.forEach((runner, index) => {
  for (let batch = 0; batch < count / BATCH; batch++) {
    // Each runner has seeds of its own, so that together they cover more.
    const seed = first + batch * RUNNERS.length + index;
    test(`${runner.name}: load equals the runner on edited files (seed ${seed})`, () =>
      compare(runner, seed));
  }
});
