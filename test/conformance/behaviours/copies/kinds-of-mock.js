// What each helper, and a function in place of one, puts where a module was.
import realFs from 'node:fs';
import { auto, lazy, load, missing, mocksOf, partial, redirect, virtual } from 'expropriate';
import sinon from 'sinon';
import { deepEqual, equal, match, ok, rejectionOf, rejects } from '../check.js';
import { isEsm } from '../set-up.js';
import { behaviour } from '../suite.js';
import requires from './fixtures/later.cjs';

const get = async (specifier) =>
  isEsm ? import(/* @vite-ignore */ specifier) : require(specifier);

const WHOLE_USER = './fixtures/users/whole-user.js';
const fake = Object.freeze({ query: () => 'fake' });

behaviour('load: a class stands for the default export', async () => {
  class Fake {}
  const copy = await load('./fixtures/helpers/default-user.js', { mocks: { './one.js': Fake } });
  equal(copy.one, Fake);
});

behaviour('load: partial keeps the other exports, and changes neither side', async () => {
  globalThis.dbRuns = 0;
  const mocks = { './db.js': partial(fake) };
  const { db } = await load('./fixtures/users--partial/whole-user.js', { mocks });
  const real = await get('./fixtures/users--partial/db.js');

  equal(db.query(), 'fake');
  equal(db.close(), 'closed');
  equal(db.LIMIT, 10);
  equal(db.Row, real.Row);
  equal(real.query(), 'real');
  deepEqual(Object.keys(fake), ['query']);
  equal(globalThis.dbRuns, 1);
});

behaviour('load: a partial mock of a builtin reaches its default import', async () => {
  const mocks = { fs: partial({ existsSync: () => 'fake' }) };
  const { fs } = await load('./fixtures/helpers/fs-user.js', { mocks });
  equal(fs.existsSync(), 'fake');
  equal(fs.statSync, realFs.statSync);
  equal(realFs.existsSync('/absent'), false);
});

behaviour('load: partial keeps the methods of a required instance, and __esModule', async () => {
  const mocks = { './client.cjs': partial({ host: 'fake' }) };
  const { client } = await load('./fixtures/helpers/client-user.cjs', { mocks });
  equal(client.url(), 'fake/');
  equal(client.__esModule, true);
  ok(client instanceof requires.later('./helpers/client.cjs').constructor);
});

behaviour('load: a partial mock of a module in a cycle does not hang', async () => {
  for (const deep of [false, true]) {
    const copy = await load('./fixtures/cycle/user.js', {
      deep,
      mocks: { './db.js': partial(fake) },
    });
    equal(copy.run(), 'fake');
  }
});

behaviour('load: auto passes each function through the maker, and keeps data', async ({ fn }) => {
  for (const maker of [fn.wrap, fn.make]) {
    const copy = await load(WHOLE_USER, { mocks: { './db.js': auto(maker) } });
    equal(copy.db.query(), 'real');
    equal(copy.db.LIMIT, 10);
    equal(fn.callCount(mocksOf(copy)['./db.js'].query), 1);
  }
});

behaviour('load: auto takes sinon.stub, and no maker that gives no function', async () => {
  const copy = await load(WHOLE_USER, { mocks: { './db.js': auto(sinon.stub) } });
  mocksOf(copy)['./db.js'].query.returns('stub');
  equal(copy.db.query(), 'stub');
  equal(copy.db.close(), undefined);
  await rejects(load(WHOLE_USER, { mocks: { './db.js': auto(() => 1) } }), 'BAD_ARGUMENT');
});

behaviour('load: redirect uses another module, or the one in __mocks__', async () => {
  const using = (value) => load('./fixtures/redirect/user.js', { mocks: { './mail.js': value } });
  equal((await using(redirect('./fixtures/redirect/other.js'))).run(), 'other');
  equal((await using(redirect())).run(), 'sibling');
  equal(globalThis.mailHasRun, undefined);
  await rejects(using(redirect('./absent.js')), 'UNRESOLVED', /redirects to/);
});

behaviour('load: lazy makes its mock once, when it is first needed', async () => {
  const make = sinon.spy(() => fake);
  const copy = await load('./fixtures/users/late-user.js', { mocks: { './db.js': lazy(make) } });
  equal(make.callCount, 0);

  equal((await copy.open()).query(), 'fake');
  await copy.open();
  equal(make.callCount, 1);
  equal(mocksOf(copy)['./db.js'], fake);
});

behaviour('load: virtual and missing hold for a package and for a file', async () => {
  const using = (mocks) => load('./fixtures/helpers/absent-user.js', { mocks });
  const NOT_FOUND = isEsm ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND';
  const copy = await using({
    electron: virtual({ app: 1 }),
    './generated.js': virtual({ n: 2 }),
    './one.js': missing(),
  });
  equal(copy.app, 1);
  equal(copy.n, 2);
  // tsx leaves an import() in its CommonJS, and Node has another code for that.
  match(
    (await rejectionOf(copy.open())).code,
    isEsm ? /^ERR_MODULE_NOT_FOUND$/ : /MODULE_NOT_FOUND$/,
  );
  equal((await rejectionOf(using({ electron: missing() }))).code, NOT_FOUND);
});
