// Which imports a key of `mocks` stands for.
import { auto, load, mocksOf } from 'expropriate';
import { deepEqual, equal, rejects } from '../check.js';
import { isEsm } from '../set-up.js';
import { behaviour } from '../suite.js';

const fake = { query: () => 'fake' };

behaviour('load: keys match by what they resolve to', async () => {
  const file = './fixtures/keys/two.js';
  const mocks = { fs: { readFileSync: () => 'fs' }, './sub/../db.js': fake };
  deepEqual((await load(file, { mocks })).run(), ['fs', 'fake']);
  await rejects(load(file, { mocks: { fs: {}, 'node:fs': {} } }), 'BAD_ARGUMENT', /same module/);
});

behaviour('load: JSON can be mocked', async () => {
  const file = './fixtures/keys/json-user.js';
  equal((await load(file, { mocks: { './data.json': { n: 'json' } } })).read(), 'json');
  equal((await load(file)).read(), 1);
});

const PACKAGE_USER = './fixtures/keys/package-user.js';

behaviour('load: #subpaths, and wildcard and conditional exports, can be mocked', async () => {
  const mocks = { '#db': fake, dual: { side: 'dual' }, 'dual/parts/a': { part: 'part' } };
  const copy = await load(PACKAGE_USER, { mocks });
  deepEqual(copy.run(), ['fake', 'dual', 'part']);
  equal((await copy.imported()).side, 'dual');
});

behaviour(
  'load: a copy gets the half of a dual package that the shared instance gets',
  async () => {
    const copy = await load(PACKAGE_USER);
    deepEqual(copy.run(), ['real', isEsm ? 'import' : 'require', 'a']);

    // Jest's compilers make a require of an import().
    const isCompiled = String(copy.imported).includes('require(');
    equal((await copy.imported()).side, isCompiled ? 'require' : 'import');
  },
);

const ORDER = './fixtures/globs/domain/order.js';
const silent = auto(() => () => 'auto');

behaviour('load: a glob with ! mocks the project files outside a folder', async () => {
  const copy = await load(ORDER, { mocks: { '!./**': silent } });
  deepEqual(copy.run(), ['auto', 'rule', 'auto', 'string']);
  deepEqual(Object.keys(mocksOf(copy)), ['../db.js', '../io/log.js']);
});

behaviour('load: an exact key beats a glob, and a glob must match something', async () => {
  const copy = await load(ORDER, { mocks: { '../**': silent, '../db.js': fake } });
  deepEqual(copy.run(), ['fake', 'auto', 'auto', 'string']);
  await rejects(load(ORDER, { mocks: { './nothing/**': silent } }), 'UNUSED_MOCK');
});
