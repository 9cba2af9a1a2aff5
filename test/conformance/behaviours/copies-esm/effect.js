// A mock of an ES module takes effect, or says that it did not.
import {
  expropriate,
  load,
  mock,
  mocksOf,
  partial,
  redirect,
  replace,
  replaceImports,
  restoreAll,
} from 'expropriate';
import { deepEqual, equal, errorOf, match, refuses, rejectionOf } from '../check.js';
import { behaviour, warns } from '../suite.js';
import * as aliased from './fixtures/effect/aliased.js';
import * as earlyAndLate from './fixtures/effect/early-and-late.js';
import * as onlyLate from './fixtures/effect/only-late.js';
import * as user from './fixtures/effect/user.js';
import * as quotaDb from './fixtures/quota/db.js';
import { state } from './fixtures/meta/place.js';

const fake = () => 'fake';

behaviour('load: a factory or a promise for an ES module is refused with the fix', async () => {
  const factory = () => ({ query: fake });
  const errorWith = (value) =>
    rejectionOf(load('./fixtures/effect/user.js', { mocks: { './db.js': value } }));

  match((await errorWith(factory)).message, /lazy\(\)/);
  match((await errorWith(Promise.resolve({ query: fake }))).message, /Await it/);
  match(errorOf(() => replaceImports(user, { './db.js': factory })).message, /lazy\(\)/);
});

behaviour('replaceImports: it warns of an import() that it does not reach', () => {
  const mocks = { './db.js': { query: fake } };
  replaceImports(earlyAndLate, mocks);
  equal(earlyAndLate.run(), 'fake');
  warns(/NOT_REACHED: the mock '.\/db.\w+' does not reach import\(\) in .*early-and-late/);

  refuses(() => replaceImports(onlyLate, mocks), 'READ_ONLY', /import\(\).*load\(/);
});

behaviour('load: deep meta copies only the modules that read one of its properties', async () => {
  for (const deep of [true, ['env']]) {
    const copy = await load('./fixtures/meta/top.js', { deep, meta: { env: { STAGE: 'trial' } } });
    equal(copy.mode, 'trial');
    equal(copy.state, state);
  }
});

behaviour('load: an array stands for the default export of an ES module', async () => {
  const copy = await load('./fixtures/effect/roles-user.js', { mocks: { './roles.js': ['fake'] } });
  deepEqual(copy.default, ['fake']);
});

behaviour('load: a write to a double reaches its aliases and its default alone', async () => {
  const copy = await load('./fixtures/effect/aliased-user.js', {
    mocks: { './aliased.js': partial({}) },
  });
  const double = mocksOf(copy)['./aliased.js'];
  double.query = fake;
  deepEqual(copy.run(), ['fake', 'fake']);

  double.default.query = () => 'other';
  equal(copy.run()[1], 'other');
  equal(aliased.ask(), 'real');
  equal(aliased.default.query(), 'real');
});

behaviour("load: a fake of a dual package's default reaches the required half", async () => {
  const mocks = { client: partial({ default: partial({ get: fake }) }) };
  const { imported, required } = await load('./fixtures/dual/defaults.js', { deep: true, mocks });
  equal(imported.get(), 'fake');
  equal(required.get(), 'fake');
  equal(required.name, 'kept');
});

behaviour('mock: an alias that the text does not show warns, and a load reaches it', async () => {
  const value = partial({ query: fake });
  const copy = await load('./fixtures/effect/hidden-alias-user.js', {
    mocks: { './hidden-alias.js': value },
  });
  equal(copy.ask(), 'fake');

  mock('./fixtures/effect/hidden-alias.js', value, { imports: true });
  equal((await import('./fixtures/effect/hidden-alias-user.js')).query(), 'fake');
  warns(/NOT_REACHED: .*fixtures\/effect\/hidden-alias.*its other name 'ask'/);
});

behaviour('load: a redirected namespace has the names that a scan of CommonJS misses', async () => {
  const mocks = { 'node:os': redirect('./fixtures/effect/fake-os.cjs') };
  equal((await load('./fixtures/effect/os-user.js', { mocks })).name(), 'fake');
});

behaviour('load: what partial keeps follows a write to the real module, and its undo', async () => {
  const mocks = { './db.js': partial({ close: fake }) };
  expropriate(quotaDb).count = () => 100;
  const { isFull } = await load('./fixtures/quota/quota.js', { mocks });
  equal(isFull(), true);

  restoreAll();
  equal(isFull(), false);

  const undo = replace(quotaDb, { LIMIT: -1 });
  equal(isFull(), true);
  undo();
  equal(isFull(), false);
});

behaviour('mock: an import of a name that it lacks fails', async () => {
  const options = { imports: true, allowUnused: true };
  mock('./fixtures/quota--lacking/db.js', { count: () => 100 }, options);
  const importer = './fixtures/quota--lacking/quota.js';
  const asking = import(/* @vite-ignore */ importer).then(({ isFull }) => isFull());
  match((await rejectionOf(asking)).message, /LIMIT/);
});

behaviour(
  'load: a write to the copy lies on top of one to the real module behind partial',
  async () => {
    const copy = await load('./fixtures/quota/quota.js', {
      mocks: { './db.js': partial({ close: fake }) },
    });
    const undoOfReal = replace(quotaDb, { count: () => 100 });
    const undoOfCopy = replace(copy, { count: () => 200 });
    undoOfReal();
    equal(copy.isFull(), true);

    undoOfCopy();
    equal(copy.isFull(), false);
  },
);

behaviour(
  'load: the alias of a fake stays that fake when the real binding is written',
  async () => {
    const undo = replace(aliased, { query: () => 'written' });
    const copy = await load('./fixtures/effect/aliased-user.js', {
      mocks: { './aliased.js': partial({ query: fake }) },
    });
    equal(copy.run()[0], 'fake');

    undo();
    equal(copy.run()[0], 'fake');
    replace(aliased, { query: () => 'written again' });
    equal(copy.run()[0], 'fake');
    warns(/UNSEEN_WRITE: .*aliased.*'default' still holds/);
  },
);

behaviour('mock: a member of a barrel in a cycle may extend an earlier one', async () => {
  mock('./fixtures/heirs--mock/index.js', partial({ label: fake }), { imports: true });
  const file = './fixtures/heirs--mock/app.js';
  equal((await import(/* @vite-ignore */ file)).run(), 'base fake');
});

behaviour('load: a member of a barrel in a cycle may extend an earlier one', async () => {
  const mocks = { './index.js': partial({ label: fake }) };
  equal((await load('./fixtures/heirs/app.js', { mocks, deep: true })).run(), 'base fake');
});
