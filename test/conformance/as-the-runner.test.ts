// The runner is the oracle: `load` with `deep` equals `resetModules`, `doMock` and an import, and `mock()`
// equals `doMock`. SCENES=1000 makes a long run of it, and SEED another one.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { OFF } from '../support/project';
import { PINS } from '../support/runners';
import { drawScenes, filesOf } from './as-the-runner/scenes';
import { inEsMode, projectIn, vitest, withBabel } from './support/generated-runs';

const [count, first] = [Number(process.env.SCENES ?? 20), Number(process.env.SEED ?? 1)];
const batch = Math.min(count, 50);

const read = (name) => readFileSync(join(__dirname, 'as-the-runner', name), 'utf8');

const ES_MODULES = { isModule: true, extension: 'mjs', forms: ['named', 'namespace', 'dynamic'] };

const inVitest = (version, pool, { name = '', packages = [], ...config } = {}) => {
  const runner = vitest(version, pool, config, './virtual-modules.mjs');
  return {
    ...runner,
    name: runner.name + name,
    packages,
    files: { ...runner.files, 'virtual-modules.mjs': read('virtual-modules.mjs') },
    adapter: 'vitest',
    can: {
      ...ES_MODULES,
      await: true,
      kinds: ['virtual'],
      // In older versions, `vi.dynamicImportSettled` misses some of Vitest's own imports.
      forms: [...ES_MODULES.forms, ...(version === 5 ? ['floating'] : [])],
      ownMocks: ['factory', 'automock', 'file', 'spy', 'original'],
      extras: ['text', 'package'],
    },
  };
};

const inJestsEsMode = (version, can = {}, config = {}) => ({
  ...inEsMode(version, config),
  // After a reset, Jest 29 itself fails if two imports meet in one file.
  oracle: version === 29 || version === PINS[0] ? inEsMode(PINS[1]) : undefined,
  adapter: 'jest-esm',
  can: {
    ...ES_MODULES,
    await: true,
    kinds: [],
    ownMocks: ['factory'],
    extras: [],
    // An older Jest leaves a rejection unhandled after a syntax error.
    failures: version === 30 ? ['syntax'] : [],
    ...can,
  },
});

function withAsyncResolver(version) {
  const runner = inJestsEsMode(
    version,
    { kinds: ['aliased'] },
    { resolver: '<rootDir>/resolver.cjs' },
  );
  const files = { ...runner.files, 'resolver.cjs': read('async-resolver.cjs') };
  return { ...runner, name: `${runner.name}, async resolver`, files };
}

const inJestsCommonJs = (version, can) => ({
  ...withBabel(version),
  name: `${withBabel(version).name}${can.isModule ? '' : ', CommonJS'}`,
  adapter: 'jest-commonjs',
  can: {
    kinds: [],
    ownMocks: ['factory', 'automock', 'original'],
    extras: ['manual mock'],
    ...can,
  },
});

const COMMONJS = { extension: 'cjs', forms: ['require', 'require', 'lazy require'] };

const RUNNERS = [
  ...['forks', 'threads', 'vmForks', 'vmThreads'].map((pool) => inVitest(5, pool)),
  inVitest(5, 'forks', { name: ', no isolation', isolate: false }),
  inVitest(5, 'forks', { name: ', jsdom', environment: 'jsdom', packages: ['jsdom'] }),
  inVitest(4, 'threads'),
  inVitest(3, 'forks'),
  ...PINS.map((pin) => inVitest(pin, 'forks')),
  inJestsCommonJs(30, COMMONJS),
  inJestsCommonJs(30, ES_MODULES),
  inJestsCommonJs(29, ES_MODULES),
  inJestsEsMode(30, { requireEsm: true }),
  inJestsEsMode(29),
  withAsyncResolver(30),
  ...PINS.map((pin) => inJestsEsMode(pin)),
];

const testFile = ({ adapter }, head, call) => `${head}
import { readFileSync, writeFileSync } from 'node:fs';
${read(`adapters/${adapter}.js`)}
${read('steps.js')}
test('the scenes', async () => {
  const scenes = JSON.parse(readFileSync('scenes.json', 'utf8'));
  writeFileSync('results.json', JSON.stringify(await ${call}));
}, 150_000);`;

/** A load may refuse, at its start or at a later import, if a mock of the runner's runs a real module. */
function withoutRefusals({ mayBeRefused }, ours, theirs) {
  const isRefused = (seen) => mayBeRefused && JSON.stringify(seen).includes('refused');
  const loaded = ours.loaded.map((seen, n) => (isRefused(seen) ? theirs.loaded[n] : seen));
  return { ...ours, loaded };
}

function compare(runner, seed) {
  const scenes = drawScenes(seed, batch, runner.can);
  const files = {
    ...filesOf(scenes, runner.can),
    'ours.mjs': testFile(runner, `import * as api from 'expropriate';`, 'playOurs(scenes, api)'),
    'theirs.mjs': testFile(runner, '', 'playTheRunners(scenes)'),
  };
  const project = projectIn(runner, files);
  const ours = project.run('ours.mjs').results;
  const ofOracle = runner.oracle ? projectIn(runner.oracle, files) : project;
  const theirs = ofOracle.run('theirs.mjs', OFF).results;

  const faked = ours.filter(({ loaded }) => JSON.stringify(loaded).includes('fake 0'));
  scenes.forEach((scene, n) => {
    const report = [scene, ours[n], theirs[n]].map((each) => JSON.stringify(each));
    const message = `${project.dir}\nscene:  ${report[0]}\nours:   ${report[1]}\ntheirs: ${report[2]}`;
    assert.deepEqual(withoutRefusals(scene, ours[n], theirs[n]), theirs[n], message);
  });
  assert.ok(faked.length > batch / 10, 'the fakes have an effect');
  rmSync(project.dir, { recursive: true });
}

RUNNERS.forEach((runner, index) => {
  for (let n = 0; n < count / batch; n++) {
    // Each runner has seeds of its own, so that together they cover more.
    const seed = first + n * RUNNERS.length + index;
    test(`${runner.name}: load and mock equal the runner's own mocks (seed ${seed})`, () =>
      compare(runner, seed));
  }
});
