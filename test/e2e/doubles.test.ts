// What partial, auto and plain values give the module that imports them.
import { FORMATS, scenario } from '../support/scenario';

const SINON = { packages: ['sinon'] };

for (const { format, file, ext, exporting, importing } of FORMATS) {
  const isEsm = format === 'module';
  /** `using(mock)` gives a copy that has imported `names` from a module with that `text`. */
  const check = (name, text, names, body, settings = {}) =>
    scenario(
      `${format}: ${name}`,
      {
        [`dep.${ext}`]: `${text}\n${exporting(names)}`,
        [file]: `${importing(names, `./dep.${ext}`)} ${isEsm ? `import * as dep from './dep.mjs';` : `const dep = require('./dep.cjs');`} ${exporting(`dep, ${names}`)}`,
      },
      `const DEP = './dep.${ext}', using = (value) => load('./${file}', { mocks: { [DEP]: value } });
      const real = () => ${isEsm ? 'import' : 'require'}(DEP), { mock: tracker } = require('node:test');\n${body}`,
      settings,
    );

  const SERVICE = `const run = () => 'REAL';
    class Base { inherited() { return run(); } static made() { return run(); } }
    class Db extends Base { #size = 7; static open() { return run(); } size() { return this.#size; } get twice() { return this.#size * 2; } }
    class Failure extends Error {} const fail = () => { throw new Failure('real'); };
    const pool = new Db(), api = { nested: { run }, list: [run], table: new Map([['a', run]]), get lazily() { return { run }; }, soon: Promise.resolve({ run }) };
    api.self = api; const data = { at: new Date(0), list: [1] };`;
  const NAMES = 'Db, pool, api, data, Failure, fail';
  check(
    'through auto, no real function is reached',
    SERVICE,
    NAMES,
    `const copy = await using(auto(require('sinon').stub)), { Db, pool, api, data } = copy;
    class Own extends Db { own() { return 1; } }
    const calls = [new Db().size(), new Db().inherited(), new Own().size(), Db.open(), Db.made(), pool.size(), pool.inherited(), new pool.constructor().size(),
      api.nested.run(), api.list[0](), api.table.get('a')(), api.lazily.run(), (await api.soon).run(), api.self.nested.run(), { ...api.nested }.run()];
    deepEqual(calls, calls.map(() => undefined)); equal(new Own().own(), 1); ok(new Db() instanceof Db && pool instanceof Db);
    deepEqual(structuredClone(data), { at: new Date(0), list: [1] });
    const doubles = mocksOf(copy)[DEP];
    doubles.Db.prototype.size.returns(1); deepEqual([new Db().size(), pool.size()], [1, 1]); ok(doubles.Db.calledWithNew());
    const chosen = { size: () => 2 }; doubles.Db.returns(chosen); equal(new Db(), chosen);`,
    SINON,
  );
  check(
    'auto(mock.fn) calls through, to #members and instanceof too',
    SERVICE,
    NAMES,
    `const { Db, pool, api, Failure, fail } = await using(auto(tracker.fn));
    deepEqual([new Db().size(), new Db().twice, pool.size(), pool.twice, Db.open(), api.nested.run()], [7, 14, 7, 14, 'REAL', 'REAL']);
    deepEqual([Db.mock.callCount(), Db.prototype.size.mock.callCount()], [2, 2]);
    throws(fail, (error) => error instanceof Failure); ok(new Failure('x') instanceof (await real()).Failure); equal(String(new Failure('x')), 'Error: x');`,
  );
  check(
    'what partial keeps is real, and a write to it stays on the double',
    `${SERVICE} const cache = new Map([['a', 1]]), conf = { port: 1, debug: false };`,
    'pool, cache, conf, run',
    `const copy = await using(partial({ pool: partial({ inherited: () => 'fake' }), cache: partial({ has: () => 'fake' }), conf: partial({ port: 2 }) }));
    deepEqual([copy.pool.inherited(), copy.pool.size(), copy.pool.twice, copy.cache.has(), copy.cache.get('a'), copy.cache.size], ['fake', 7, 14, 'fake', 1, 1]);
    deepEqual(structuredClone(copy.conf), { port: 2, debug: false });
    copy.conf.debug = true; mocksOf(copy)[DEP].run = () => 'later'; equal(copy.dep.run(), 'later');
    const stub = require('sinon').stub(mocksOf(copy)[DEP], 'run').returns('stub'); equal(copy.dep.run(), 'stub'); stub.restore(); equal(copy.dep.run(), 'later');
    deepEqual([(await real()).conf, (await real()).run()], [{ port: 1, debug: false }, 'REAL']);
    await rejects(using(partial({ pool: partial({ sise() {} }) })), code('UNKNOWN_EXPORT', /'pool\\.sise'.*'size'/));`,
    SINON,
  );
  check(
    'an instance keeps its this, and a typo in its methods is reported',
    `const query = () => 'REAL';`,
    'query',
    `const { query } = await using(new (class { #answer = 'fake'; query() { return this.#answer; } })()); equal(query(), 'fake');
    const typo = using(partial(new (class { qeury() {} })()));
    await ${isEsm ? `rejects(typo, code('UNKNOWN_EXPORT', /'qeury'/))` : 'typo'};
    await rejects(${isEsm ? `using({ query: lazy(async () => 1) })` : 'using(lazy(async () => ({})))'}, code('BAD_ARGUMENT', /^lazy\\(\\)/));`,
    { warnings: isEsm ? [] : [/UNKNOWN_NAME.*'qeury'/] },
  );
}

scenario(
  'partial replaces a name on the default export too, and under its other names',
  {
    'db.mjs': `export const query = () => 'REAL'; const db = { query, only: () => 'REAL', kept: () => 'kept' }; export { db }; export default db;`,
    'm.mjs': `import main, { db, query } from './db.mjs'; export const run = () => [query(), main.query(), main.only(), db.only(), main.kept()];`,
    'm.cjs': `const main = require('./db.mjs').default; exports.run = () => main.query();`,
  },
  `const fake = () => 'fake', mocks = { './db.mjs': partial({ query: fake, only: fake }) };
  const copy = await load('./m.mjs', { mocks }); deepEqual(copy.run(), ['fake', 'fake', 'fake', 'fake', 'kept']);
  mocksOf(copy)['./db.mjs'].query = () => 'later'; deepEqual(copy.run().slice(0, 2), ['later', 'later']);
  equal(loadSync('./m.cjs', { mocks }).run(), 'fake');`,
  { flags: ['--disable-warning=ExperimentalWarning', '--import', 'expropriate/register'] },
);

scenario(
  'a live binding stays live, and says why it cannot be written',
  {
    'dep.mjs': 'export let n = 0; export const bump = () => n++;',
    'm.mjs': `import { n, bump } from './dep.mjs'; export const next = () => (bump(), n);`,
  },
  `for (const [value, expected] of [[partial({}), 1], [auto((fn) => fn), 2]]) {
    const copy = await load('./m.mjs', { mocks: { './dep.mjs': value } }); equal(copy.next(), expected);
    throws(() => { mocksOf(copy)['./dep.mjs'].n = 5; }, code('READ_ONLY', /live binding/));
  }`,
);

scenario(
  'a getter on a mock warns where an import reads it once',
  { 'dep.mjs': 'export const level = 0;', 'm.mjs': `export { level } from './dep.mjs';` },
  `equal((await load('./m.mjs', { mocks: { './dep.mjs': { get level() { return 1; } } } })).level, 1);`,
  { warnings: [/GETTER_READ_ONCE.*'level'/] },
);

scenario(
  'a Proxy is asked for each name that the importer needs',
  {
    'style.css': '.button {}',
    'm.mjs': `import whole, { a } from './style.css'; import * as all from './style.css'; const { c } = all;
      export const seen = [whole.z, a, all.b, c, (await import('./style.css')).d];`,
  },
  `const echo = new Proxy({}, { get: (_, name) => name });
  deepEqual((await load('./m.mjs', { mocks: { './style.css': echo } })).seen, [...'zabcd']);`,
);

scenario(
  'promisify of a double calls the double',
  {
    'm.mjs': `import { exec } from 'node:child_process'; import { promisify } from 'node:util'; export const run = promisify(exec);`,
  },
  `const copy = await load('./m.mjs', { mocks: { 'node:child_process': auto(require('node:test').mock.fn) } });
  const { exec } = mocksOf(copy)['node:child_process'];
  deepEqual(await copy.run('echo real'), { stdout: 'real\\n', stderr: '' });
  exec.mock.mockImplementation((_, done) => done(null, 'fake', '')); equal((await copy.run('echo real')).stdout, 'fake'); equal(exec.mock.callCount(), 2);`,
);

scenario(
  'after any run of writes, mocks, spies, undos and restores, everything is real',
  {
    'dep.cjs': `exports.query = () => 'real';`,
    'user.cjs': `const { query } = require('./dep.cjs'); exports.run = () => query();`,
    'm.mjs': `// @expropriate intrusive\nimport { query } from './dep.cjs'; import dep from './dep.cjs';
      function price() { return 'real'; } const NAME = 'real'; export const run = () => [price(), query(), dep.query(), NAME];`,
    'm.cjs': `const { query } = require('./dep.cjs'), dep = require('./dep.cjs');
      function price() { return 'real'; } const NAME = 'real'; exports.run = () => [price(), query(), dep.query(), NAME];`,
  },
  `const fc = require('fast-check'), sinon = require('sinon'), { mock: tracker } = require('node:test');
  const modules = [await import('./m.mjs'), require('./m.cjs')], fakes = [0, 1, 2].map((n) => () => 'fake ' + n);
  const ACTIONS = {
    write: (m, name, fake) => { expropriate(m)[name] = fake; },
    replace: (m, name, fake) => replace(m, { [name]: fake, NAME: fake() }),
    replaceImports: (m, _, fake) => replaceImports(m, { './dep.cjs': partial({ query: fake }) }),
    mock: (_, __, fake) => { const undo = mock('./dep.cjs', { query: fake }, { allowUnused: true }); require('./user.cjs'); return undo; },
    'sinon.stub': (m, name) => expropriate(m)[name].isSinonProxy || sinon.stub(expropriate(m), name).restore,
    'stub.value': (m, _, fake) => { const stub = sinon.stub(expropriate(m), 'NAME').value('stub ' + fake()); return () => stub.restore(); },
    'mock.method': (m, name, fake) => { const spy = tracker.method(expropriate(m), name, fake); return () => spy.mock.restore(); },
    restoreAll: () => restoreAll(),
  };
  const step = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS), 'undo', 'undo'), fc.nat(1), fc.constantFrom('price', 'query'), fc.nat(2), fc.nat());
  fc.assert(fc.property(fc.array(step, { maxLength: 14 }), fc.nat(), (steps, last) => {
    delete require.cache[require.resolve('./user.cjs')];
    const pending = [], endOne = (n) => pending.splice(n % pending.length, 1)[0]?.();
    for (const [action, m, name, fake, n] of steps) {
      const end = action === 'undo' ? void endOne(n) : ACTIONS[action](modules[m], name, fakes[fake]);
      if (typeof end === 'function') pending.push(end);
    }
    pending.push(restoreAll);
    while (pending.length > 0) endOne(last);
    deepEqual([...modules.flatMap((m) => m.run()), require('./user.cjs').run()], Array(9).fill('real'));
  }), { seed: 20261221, numRuns: 2000 });`,
  // A second mock() does come late for the module that took the first.
  { packages: ['fast-check', 'sinon'], warnings: [/LATE_MOCK: .*: \S*user\.cjs\. Get a copy/] },
);
