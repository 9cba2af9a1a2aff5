// The originals are the oracle. A program may differ only in a way that the migration page lists.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  DIFFERENCES,
  PRELUDE,
  proxyquirePrograms,
  rewirePrograms,
} from '../support/drop-in-programs';
import { createProject, ROOT } from '../support/project';
import { scenario } from '../support/scenario';

const [SEED, COUNT] = [Number(process.env.SEED ?? 20261221), Number(process.env.PROGRAMS ?? 300)];

for (const [library, generate] of Object.entries({
  rewire: rewirePrograms,
  proxyquire: proxyquirePrograms,
})) {
  test(`generated programs cannot tell ${library} from ours`, (t) => {
    const programs = generate(SEED, COUNT);
    const files = programs.flatMap((each, n) =>
      Object.entries(each.files).map(([name, text]) => [`p${n}/${name}`, text]),
    );
    // With noPreserveCache, the original can swap the whole module cache for good.
    const main = `const M = require('node:module'), cache = M._cache;
      console.log(JSON.stringify(Array.from({ length: ${COUNT} }, (_, n) => { M._cache = cache; for (const key of Object.keys(cache)) if (key.includes('node_modules/proxyquire/')) delete cache[key]; return require('./p' + n + '/run.js'); })));`;
    const project = createProject(
      { ...Object.fromEntries(files), 'prelude.js': PRELUDE, 'main.js': main },
      [library],
    );
    const [theirs, ours] = [library, `expropriate/${library}`].map((LIBRARY) =>
      JSON.parse(project.pass(['--no-warnings', 'main.js'], { LIBRARY }).stdout),
    );
    const named = {};
    programs.forEach(({ files: own, may }, n) => {
      if (JSON.stringify(ours[n]) === JSON.stringify(theirs[n])) return;
      if (may.length === 0) {
        assert.deepEqual(ours[n], theirs[n], Object.entries(own).flat().join('\n'));
      }
      named[may.join(' or ')] = (named[may.join(' or ')] ?? 0) + 1;
    });
    t.diagnostic(`documented differences: ${JSON.stringify(named)}`);
    assert.ok(programs.filter(({ may }) => may.length === 0).length > COUNT / 5);
  });
}

test('each difference is on the migration page', () => {
  const page = readFileSync(join(ROOT, 'docs/migration.md'), 'utf8').replace(/\s+/g, ' ');
  for (const phrase of Object.values(DIFFERENCES)) assert.ok(page.includes(phrase), phrase);
});

scenario(
  'a cleared environment, a stubbed cwd and spies on path and fs change nothing',
  { 'm.js': 'const a = 1; exports.a = a;' },
  `const [rewire, proxyquire] = ['rewire', 'proxyquire'].map((name) => require('expropriate/' + name));
  const sinon = require('sinon'), spies = [sinon.spy(require('path'), 'join'), sinon.spy(require('path'), 'resolve'), sinon.spy(require('fs'), 'readFileSync'), sinon.stub(process, 'cwd')];
  process.env = {};
  deepEqual([rewire('./m').__get__('a'), proxyquire('./m', {}).a], [1, 1]);
  deepEqual(spies.map(({ callCount }) => callCount), [0, 0, 0, 0]); sinon.restore();
  equal(proxyquire('os', {}), require('os'));`,
  { format: 'commonjs', flags: [], packages: ['sinon'] },
);

scenario(
  "the migration page's forms give what esmock gives",
  {
    'package.json': { type: 'module' },
    'src/db.js': `export const query = () => 'real', close = () => 'closed'; export default { get: () => 'real', post: () => 'real' };`,
    'src/call.js': `export default () => 'real'; export const kept = 1;`,
    'src/state.js': `import { query } from './db.js'; let n = 0; export const next = () => [++n, query()];`,
    'src/m.js': `import db, { query, close } from './db.js'; import call, { kept } from './call.js'; import { next } from './state.js';
      export const run = () => [query(), close(), db.get(), db.post?.(), call(), kept, next(), typeof fetch];`,
  },
  `const esmock = (await import('esmock')).default, fake = () => 'fake', M = './src/m.js';
  const twice = async (get) => { const [first, second] = [(await get()).run(), (await get()).run()]; second[6][0] -= first[6][0]; first[6][0] = 0; return [first, second]; };
  for (const [before, after] of [
    [() => esmock(M, { './src/db.js': { query: fake } }), { mocks: { './db.js': partial({ query: fake }) } }],
    [() => esmock(M, { './src/db.js': { get: fake } }), { mocks: { './db.js': partial({ get: fake }) } }],
    [() => esmock(M, { './src/db.js': { default: { get: fake } } }), { mocks: { './db.js': partial({ default: { get: fake } }) } }],
    [() => esmock(M, { './src/call.js': fake }), { mocks: { './call.js': partial(fake) } }],
    [() => esmock(M, {}, { './src/db.js': { query: fake } }), { deep: true, fresh: true, mocks: { './db.js': partial({ query: fake }) } }],
    [() => esmock(M, { import: { fetch: 1 } }), { globals: { fetch: 1 } }],
  ]) deepEqual(await twice(() => load(M, after)), await twice(before), String(before));`,
  { packages: ['esmock'], env: { NODE_NO_WARNINGS: '1' } },
);
