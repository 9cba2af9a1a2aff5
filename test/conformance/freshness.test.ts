// A result depends on other files, on the options and on a source map. After an edit of any of them,
// every cache and every watcher must give what a first run would.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { bin, createProject, filesOf, HOOK, installCopy, TOOL_NODE } from '../support/project';
import { JESTS, VITESTS } from '../support/runners';
import { lastSeen, watch } from '../support/watch';

const FOLDER = join(__dirname, 'freshness');
const MANIFEST = { type: 'module' };
const WITH_PREFIX = { ...MANIFEST, expropriate: { prefix: '$' } };
const MAP = { version: 3, sources: ['built.ts'], names: [], mappings: 'AACA;AACA' };

const FIRST = 'real:format,scale,usesFormat';

const EDITS = [
  {
    what: 'a tag behind a barrel',
    files: ({ read }) => ({ 'private.js': `// @expropriate\n${read('private.js')}` }),
    gives: 'real:format,scale,usesFormat',
  },
  {
    what: 'the options',
    files: () => ({ 'package.json': WITH_PREFIX }),
    gives: 'real:$format,format,scale,usesFormat',
  },
  {
    what: 'a source map that appears',
    // Not every watcher looks at a map, so the probe is saved again too.
    files: ({ read }) => ({ 'built.js.map': MAP, 'probe.test.js': `${read('probe.test.js')}\n` }),
    gives: 'real:$RATE,$format,format,scale,usesFormat',
    needsMaps: true,
  },
];

const jest = (major, ...args) => ({
  links: { jest: JESTS[major] },
  args: ['--experimental-vm-modules', join(JESTS[major], 'bin/jest.js'), ...args],
});

// Vite takes the map's comment out of a file as it loads it.
const vitest = (major, mode) => ({
  links: { vitest: VITESTS[major] },
  args: [join(VITESTS[major], 'vitest.mjs'), mode],
  env: { MAJOR: major },
  hidesMaps: true,
});

const bundler = (name, mode) => ({ packages: [name], args: ['bundle.js', name, mode] });

const CACHES = {
  'Node, with our own': { args: [...HOOK, 'probe.test.js'] },
  'Jest 29': jest(29),
  'Jest 30': jest(30),
  'Vitest 4': vitest(4, 'run'),
  'Vitest 5': vitest(5, 'run'),
  webpack: bundler('webpack', 'once'),
};

const WATCHERS = {
  'Jest 29, in one process': jest(29, '--watchAll', '--runInBand'),
  'Jest 30, in one process': jest(30, '--watchAll', '--runInBand'),
  'Vitest 3': vitest(3, 'watch'),
  'Vitest 5': vitest(5, 'watch'),
  ...Object.fromEntries(
    ['vite', 'rollup', 'webpack', 'esbuild'].map((name) => [name, bundler(name, 'watch')]),
  ),
};

function projectFor({ packages, links = {} }) {
  const project = createProject({ ...filesOf(FOLDER), 'package.json': MANIFEST }, packages);
  for (const [name, folder] of Object.entries(links)) project.link(`node_modules/${name}`, folder);
  installCopy(project);
  return project;
}

const editsFor = ({ hidesMaps }) => EDITS.filter(({ needsMaps }) => !(needsMaps && hidesMaps));

for (const [name, host] of Object.entries(CACHES)) {
  test(`the cache follows each edit: ${name}`, () => {
    const project = projectFor(host);
    const run = () => lastSeen(project.pass(host.args, host.env, { node: TOOL_NODE }).stdout);
    assert.equal(run(), FIRST);
    for (const { what, files, gives } of editsFor(host)) {
      project.write(files(project));
      assert.equal(run(), gives, what);
    }
  });
}

for (const [name, host] of Object.entries(WATCHERS)) {
  test(`a running watcher follows each edit: ${name}`, async (t) => {
    const project = projectFor(host);
    const assertComes = watch(t, project, host);
    await assertComes(FIRST, 'the first run');
    for (const { what, files, gives } of editsFor(host)) {
      project.write(files(project));
      await assertComes(gives, what);
    }
  });
}

test('a running watcher follows the options: mocha, which reloads CommonJS alone', async (t) => {
  const project = projectFor({});
  const args = [bin('mocha'), '--require', 'expropriate/register', '--watch', 'probe-in-mocha.cjs'];
  const assertComes = watch(t, project, { args });
  await assertComes('format,usesFormat', 'the first run');

  const saved = { 'probe-in-mocha.cjs': `${project.read('probe-in-mocha.cjs')}\n` };
  project.write({ 'package.json': WITH_PREFIX, ...saved });
  await assertComes('$format,usesFormat', 'the options');
});
