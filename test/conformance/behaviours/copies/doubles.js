// What partial, auto and plain values give the module that imports them.
import { auto, lazy, load, mocksOf, partial } from 'expropriate';
import sinon from 'sinon';
import { deepEqual, equal, errorOf, ok, rejects } from '../check.js';
import { clone } from '../clone.js';
import { isEsm, sources } from '../set-up.js';
import { behaviour, warns } from '../suite.js';
import * as real from './fixtures/doubles/service.js';

const fake = () => 'fake';

/** What the importer of service.js got, and the doubles. */
async function using(value) {
  const copy = await load('./fixtures/doubles/service-user.js', {
    mocks: { './service.js': value },
  });
  return { ...copy.read(), doubles: mocksOf(copy)['./service.js'] };
}

behaviour('load: through auto, no real function of a class is reached', async () => {
  const { Db, pool } = await using(auto(sinon.stub));
  class Own extends Db {
    own() {
      return 1;
    }
  }

  equal(new Db().size(), undefined);
  equal(new Db().inherited(), undefined);
  equal(new Own().size(), undefined);
  equal(Db.open(), undefined);
  equal(Db.made(), undefined);
  equal(pool.size(), undefined);
  equal(pool.inherited(), undefined);
  equal(new pool.constructor().size(), undefined);

  equal(new Own().own(), 1);
  ok(new Db() instanceof Db);
  ok(pool instanceof Db);
});

behaviour(
  'load: through auto, no real function in an object is reached, and data stays',
  async () => {
    const { api, data } = await using(auto(sinon.stub));
    equal(api.nested.run(), undefined);
    equal(api.list[0](), undefined);
    equal(api.table.get('a')(), undefined);
    equal(api.lazily.run(), undefined);
    equal((await api.soon).run(), undefined);
    equal(api.self.nested.run(), undefined);
    equal({ ...api.nested }.run(), undefined);
    deepEqual(clone(data), { at: new Date(0), list: [1] });
  },
);

behaviour("load: auto's double of a class answers for each instance, and for new", async () => {
  const { Db, pool, doubles } = await using(auto(sinon.stub));
  doubles.Db.prototype.size.returns(1);
  equal(new Db().size(), 1);
  equal(pool.size(), 1);
  ok(doubles.Db.calledWithNew());

  const chosen = { size: () => 2 };
  doubles.Db.returns(chosen);
  equal(new Db(), chosen);
});

behaviour('load: auto with a spy calls through, to #members and instanceof too', async ({ fn }) => {
  const { Db, pool, api, Failure, fail } = await using(auto(fn.make));
  equal(new Db().size(), 7);
  equal(new Db().twice, 14);
  equal(pool.size(), 7);
  equal(pool.twice, 14);
  equal(Db.open(), 'real');
  equal(api.nested.run(), 'real');
  equal(fn.callCount(Db), 2);
  equal(fn.callCount(Db.prototype.size), 2);

  ok(errorOf(fail) instanceof Failure);
  ok(new Failure('x') instanceof real.Failure);
  equal(String(new Failure('x')), 'Error: x');
});

const nested = () =>
  partial({
    pool: partial({ inherited: fake }),
    cache: partial({ has: fake }),
    conf: partial({ port: 2 }),
  });

behaviour('load: what a nested partial keeps is real', async () => {
  const { pool, cache, conf } = await using(nested());
  equal(pool.inherited(), 'fake');
  equal(pool.size(), 7);
  equal(pool.twice, 14);
  equal(cache.has(), 'fake');
  equal(cache.get('a'), 1);
  equal(cache.size, 1);
  deepEqual(clone(conf), { port: 2, debug: false });
});

behaviour('load: a write to what partial keeps stays on the double', async () => {
  const { service, conf, doubles } = await using(nested());
  conf.debug = true;
  doubles.run = () => 'later';
  equal(service.run(), 'later');

  const stub = sinon.stub(doubles, 'run').returns('stub');
  equal(service.run(), 'stub');
  stub.restore();
  equal(service.run(), 'later');

  deepEqual(real.conf, { port: 1, debug: false });
  equal(real.run(), 'real');
});

behaviour('load: a typo in a nested partial is refused', async () => {
  const loading = using(partial({ pool: partial({ sise() {} }) }));
  await rejects(loading, 'UNKNOWN_EXPORT', /'pool\.sise'.*'size'/);
});

const usingDb = (value) => load('./fixtures/doubles/db-user.js', { mocks: { './db.js': value } });

behaviour('load: an instance keeps its this, and a typo in its methods is reported', async () => {
  class Fake {
    #answer = 'fake';
    query() {
      return this.#answer;
    }
  }
  const { query } = await usingDb(new Fake());
  equal(query(), 'fake');

  class Misspelt {
    qeury() {}
  }
  const loading = usingDb(partial(new Misspelt()));
  if (sources !== 'commonjs') return rejects(loading, 'UNKNOWN_EXPORT', /'qeury'/);
  await loading;
  warns(/UNKNOWN_NAME.*'qeury'/);
});

behaviour('load: lazy refuses an asynchronous factory where nothing can wait for it', async () => {
  const value = isEsm ? { query: lazy(async () => 1) } : lazy(async () => ({}));
  await rejects(usingDb(value), 'BAD_ARGUMENT', /^lazy\(\)/);
});

/** The promise form of `exec`, in a copy, and the spy behind it. */
async function promisedExec() {
  const mocks = { 'node:child_process': auto((each) => sinon.stub().callsFake(each)) };
  const copy = await load('./fixtures/doubles/exec-user.js', { mocks });
  return { run: copy.run, exec: mocksOf(copy)['node:child_process'].exec };
}

behaviour('load: promisify of a spy calls through to the real program', async () => {
  const { run, exec } = await promisedExec();
  deepEqual(await run('echo real'), { stdout: 'real\n', stderr: '' });
  equal(exec.callCount, 1);
});

behaviour('load: promisify of a double calls the double', async () => {
  const { run, exec } = await promisedExec();
  exec.callsFake((_, done) => done(null, 'fake', ''));
  equal((await run('echo real')).stdout, 'fake');
  equal(exec.callCount, 1);
});
