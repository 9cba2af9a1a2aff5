// In each runner, `load` gives what that runner gives with the mocks on disk. GRAPHS=1000 makes a long
// run of it, and SEED another one.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertSameResults, below, graphProject } from '../support/graphs';
import { createProject, installCopy, OFF, TOOL_NODE } from '../support/project';
import { JESTS, VITESTS } from '../support/runners';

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

const vitest = (major, pool) => ({
  name: `Vitest ${major}, ${pool}`,
  links: { vitest: VITESTS[major] },
  files: {
    'vitest.config.mjs': `import expropriate from 'expropriate/vite';
      export default { plugins: [expropriate()], test: { globals: true, pool: '${pool}', include: ['*.mjs'] } };`,
  },
  args: [join(VITESTS[major], 'vitest.mjs'), 'run'],
  adapt: forVitest,
  head: `import { createRequire } from 'node:module'; globalThis.requireWhole = createRequire(import.meta.url);`,
});

const jest = (major, config) => ({
  links: { jest: JESTS[major] },
  files: {
    'jest.config.cjs': `module.exports = require('expropriate/jest').withExpropriate(${JSON.stringify(
      {
        testMatch: ['<rootDir>/*.mjs'],
        moduleFileExtensions: ['js', 'mjs', 'cjs'],
        cacheDirectory: '<rootDir>/node_modules/.jest',
        ...config,
      },
    )});`,
  },
  args: [join(JESTS[major], 'bin/jest.js'), '--runInBand'],
});

const inEsMode = (major) => ({
  ...jest(major, { transform: {} }),
  name: `Jest ${major}, ESM mode`,
  env: { NODE_OPTIONS: '--experimental-vm-modules' },
});

const PRESETS = [['@babel/preset-env', { targets: { node: 'current' }, modules: 'commonjs' }]];

const withBabel = (major) => ({
  ...jest(major, { transform: { '\\.[cm]js$': ['babel-jest', { presets: PRESETS }] } }),
  name: `Jest ${major}, Babel`,
  links: { jest: JESTS[major], 'babel-jest': join(JESTS[major], '../babel-jest') },
  packages: ['@babel/preset-env'],
  adapt: forBabel,
  head: 'globalThis.requireWhole = require;',
});

const RUNNERS = [
  vitest(5, 'forks'),
  { ...vitest(5, 'vmThreads'), adapt: forVmPool },
  vitest(4, 'threads'),
  vitest(3, 'forks'),
  { ...inEsMode(30), adapt: forEsMode },
  withBabel(30),
  { ...inEsMode(29), adapt: forJest29 },
  withBabel(29),
];

const asTest = (head) => (body) => `import { writeFileSync } from 'node:fs';
${head ?? ''}
test('the graphs', async () => {
${body}
writeFileSync('results.json', JSON.stringify(results));
}, 150_000);`;

function compare({ adapt, head, files, packages, links, args, env }, seed) {
  const generated = graphProject(seed, BATCH, { adapt, frame: asTest(head) });
  const project = createProject({ ...generated.files, ...files }, packages);
  for (const [name, folder] of Object.entries(links)) project.link(`node_modules/${name}`, folder);
  installCopy(project);

  function run(file, more) {
    const { stderr } = project.pass([...args, file], { ...env, ...more }, { node: TOOL_NODE });
    // A cycle can give a value an alias that no text shows, of which a load warns.
    assert.doesNotMatch(stderr, /warning EXPROPRIATE_(?!NOT_REACHED)/);
    return JSON.parse(project.read('results.json'));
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
