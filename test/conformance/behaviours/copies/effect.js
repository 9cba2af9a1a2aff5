// A mock takes effect, or says that it did not. `cross/` has the ordinary forms.
import {
  auto,
  lazy,
  load,
  loadSync,
  missing,
  mock,
  mocksOf,
  partial,
  replace,
  replaceImports,
  restoreAll,
} from 'expropriate';
import sinon from 'sinon';
import { deepEqual, equal, refuses, rejects } from '../check.js';
import { isEsm, sources } from '../set-up.js';
import { behaviour, warns } from '../suite.js';
import requires from './fixtures/later.cjs';

const get = async (specifier) =>
  isEsm ? import(/* @vite-ignore */ specifier) : require(specifier);

const fake = () => 'fake';

behaviour('load: replace warns if the module assigns over the fake as it loads', async () => {
  const copy = await load('./fixtures/effect/assigns.js', {
    replace: { client: fake, kept: fake },
  });
  deepEqual(copy.run(), ['real', 'fake']);
  warns(/LOST_FAKE: .*assigns\.\w+ assigned 'client'/);
});

behaviour('load: it warns if a new instance below it would lose a fake', async () => {
  const user = './fixtures/users--lost/user.js';
  const app = './fixtures/users--lost/app.js';
  replace(await get(user), { run: fake });
  // Importers of CommonJS have taken the real function already.
  if (sources === 'commonjs') warns(/UNSEEN_WRITE: .*users--lost.* 'run', and its export 'run'/);

  await load(user);
  await load(app);
  deepEqual((await load(app, { fresh: true })).both(), ['real', 'real']);
  warns(/LOST_FAKE: load\(\) made a new instance of .*users--lost\/user\.\w+.*: run\./);
});

behaviour('load: deep takes a list of the keys that reach every depth', async () => {
  const mocks = { './db.js': { query: fake }, './log.js': { log: fake } };
  const using = (deep) =>
    load('./fixtures/listed/top.js', { mocks, globals: { near: 1, far: 2 }, deep });

  const copy = await using(['./db.js', 'far']);
  deepEqual(copy.run(), ['fake', 1, ['fake', 'real', 'undefined', 'number']]);
  await rejects(using(['./other']), 'BAD_OPTION', /'.\/other' is no key/);
  await rejects(using(['far']), 'UNUSED_MOCK', /set deep/);
});

behaviour('mock: mocksOf shows the doubles that came from it', async () => {
  const db = './fixtures/users--shown/db.js';
  mock(db, auto(sinon.stub));
  const copy = await load('./fixtures/users--shown/app.js');
  mocksOf(copy)[db].query.returns('fake');
  deepEqual(copy.both(), ['fake', 'fake']);
});

behaviour('mock: no value, and a helper that is not called, are refused with the fix', async () => {
  const db = './fixtures/users/db.js';
  refuses(() => mock(db), 'BAD_ARGUMENT', /second argument.*auto\(/);
  refuses(() => mock(db, auto), 'BAD_ARGUMENT', /^auto\(\).*not called/);

  const using = (value) => load('./fixtures/users/user.js', { mocks: { './db.js': value } });
  await rejects(using(missing), 'BAD_ARGUMENT', /^missing\(\).*not called/);
  await rejects(using(partial({ query: auto })), 'BAD_ARGUMENT', /not called/);
});

behaviour('load: process.getBuiltinModule, which no mock reaches, warns', async () => {
  const mocks = { 'node:os': { endianness: fake } };
  const copy = await load('./fixtures/effect/builtin-by-process.js', { mocks });
  deepEqual(copy.names(), ['fake', 'string']);
  warns(/NOT_REACHED: the mock 'node:os' does not reach .*getBuiltinModule.*builtin-by-process/);
});

// CommonJS may export a function or a promise, so neither can be refused outright.
const factory = () => ({ query: fake });
const promise = Promise.resolve({ query: fake });

behaviour('load: a factory or a promise for CommonJS warns if its importer reads names', () => {
  for (const value of [factory, promise]) {
    loadSync('./fixtures/required--load/user.cjs', {
      mocks: { '../required--load/db.cjs': value },
    });
  }
  warns(/EMPTY_MOCK: .*required--load.*lazy\(\)/);
  warns(/EMPTY_MOCK: .*required--load.*Await it/);
});

behaviour('mock: a factory or a promise for CommonJS warns if its importer reads names', () => {
  for (const value of [factory, promise]) {
    mock('./fixtures/required--mock/db.cjs', value);
    requires.later('./required--mock/user.cjs');
    restoreAll();
  }
  warns(/EMPTY_MOCK: .*required--mock.*lazy\(\)/);
  warns(/EMPTY_MOCK: .*required--mock.*Await it/);
});

behaviour('replaceImports: for CommonJS, a factory warns and a promise is refused', async () => {
  const user = './fixtures/required--in-place/user.cjs';
  await get(user);
  const replaceWith = (value) => replaceImports(user, { './db.cjs': value });
  const undo = replaceWith(factory);
  undo();
  warns(/EMPTY_MOCK: the mock '\.\/db\.cjs'.*lazy\(\)/);
  refuses(() => replaceWith(promise), 'NO_IMPORT', /Await it/);
});

behaviour("mock: an instance keeps its methods under a compiler's import * as", async () => {
  class Fake {
    query() {
      return 'fake';
    }
  }
  mock('./fixtures/users--instance/db.js', new Fake(), { imports: isEsm });
  const { db } = await get('./fixtures/users--instance/whole-user.js');
  equal(db.query(), 'fake');
});

behaviour('mock: a factory that requires the module itself is refused with the fix', () => {
  const factory = () => requires.later('./required--itself/early-user.cjs');
  mock('./fixtures/required--itself/db.cjs', lazy(factory));
  refuses(() => requires.later('./required--itself/user.cjs'), 'BAD_ARGUMENT', /partial\(\)/);
});
