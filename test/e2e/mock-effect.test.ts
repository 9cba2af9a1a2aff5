// A mock takes effect, or says that it did not. The conformance suite crosses the ordinary forms.
import { HOOK } from '../support/project';
import { FORMATS, scenario } from '../support/scenario';

const FAKE = `const fake = () => 'fake';`;

for (const { format, ext, exporting, importing, get } of FORMATS) {
  const [db, users] = [`./db.${ext}`, `./users.${ext}`];
  const FILES = {
    [db]: `const query = () => 'real', close = () => 'closed'; ${exporting('query, close')}`,
    [users]: `${importing('query', db)} const list = () => query(); ${exporting('list')}`,
    [`app.${ext}`]: `${importing('list', users)} ${importing('query', db)}
      const both = () => [query(), list()]; ${exporting('both')}`,
  };

  scenario(
    `${format}: the option replace warns if the module assigns over the fake as it loads`,
    {
      [`m.${ext}`]: `let client, kept; client = () => 'real'; kept ??= () => 'real';
        const run = () => [client(), kept()]; ${exporting('run')}`,
    },
    `${FAKE} deepEqual((await load('./m.${ext}', { replace: { client: fake, kept: fake } })).run(), ['real', 'fake']);`,
    { warnings: [/LOST_FAKE: .*m\.[cm]js assigned 'client'/] },
  );

  scenario(
    `${format}: a load warns if a new instance below it would lose a fake`,
    FILES,
    `${FAKE} replace(${get(users)}, { list: fake });
    await load('${users}');
    await load('./app.${ext}');
    deepEqual((await load('./app.${ext}', { fresh: true })).both(), ['real', 'real']);`,
    {
      warnings: [
        /LOST_FAKE: load\(\) made a new instance of .*users\.[cm]js.*: list\./,
        // Importers of CommonJS have taken the real function already.
        ...(format === 'commonjs' ? [/UNSEEN_WRITE: .* 'list', and its export 'list'/] : []),
      ],
    },
  );

  scenario(
    `${format}: deep takes a list of the keys that reach every depth`,
    {
      ...FILES,
      [`log.${ext}`]: `const log = () => 'real'; ${exporting('log')}`,
      [`below.${ext}`]: `${importing('query', db)} ${importing('log', `./log.${ext}`)}
        const all = () => [query(), log(), typeof near, typeof far]; ${exporting('all')}`,
      [`top.${ext}`]: `${importing('all', `./below.${ext}`)} ${importing('log', `./log.${ext}`)}
        const run = () => [log(), near, all()]; ${exporting('run')}`,
    },
    `${FAKE} const options = { mocks: { '${db}': { query: fake }, './log.${ext}': { log: fake } }, globals: { near: 1, far: 2 } };
    const { run } = await load('./top.${ext}', { ...options, deep: ['${db}', 'far'] });
    deepEqual(run(), ['fake', 1, ['fake', 'real', 'undefined', 'number']]);
    await rejects(load('./top.${ext}', { ...options, deep: ['./other'] }), code('BAD_OPTION', /'.\\/other' is no key/));
    await rejects(load('./top.${ext}', { ...options, deep: ['far'] }), code('UNUSED_MOCK', /set deep/));`,
  );

  scenario(
    `${format}: mocksOf shows the doubles that came from mock()`,
    FILES,
    `mock('${db}', auto(require('sinon').stub));
    const copy = await load('./app.${ext}');
    mocksOf(copy)['${db}'].query.returns('fake');
    deepEqual(copy.both(), ['fake', 'fake']);`,
    { packages: ['sinon'] },
  );

  scenario(
    `${format}: a mock with no value, and a helper that is not called, are refused with the fix`,
    FILES,
    `throws(() => mock('${db}'), code('BAD_ARGUMENT', /second argument.*auto\\(/));
    throws(() => mock('${db}', auto), code('BAD_ARGUMENT', /^auto\\(\\).*not called/));
    await rejects(load('${users}', { mocks: { '${db}': missing } }), code('BAD_ARGUMENT', /^missing\\(\\).*not called/));
    await rejects(load('${users}', { mocks: { '${db}': partial({ query: auto }) } }), code('BAD_ARGUMENT', /not called/));`,
  );

  scenario(
    `${format}: process.getBuiltinModule, which no mock reaches, warns`,
    {
      [`m.${ext}`]: `${importing('hostname', 'node:os')}
        const names = () => [hostname(), typeof process.getBuiltinModule('node:os').hostname()]; ${exporting('names')}`,
    },
    `${FAKE} deepEqual((await load('./m.${ext}', { mocks: { 'node:os': { hostname: fake } } })).names(), ['fake', 'string']);`,
    { warnings: [/NOT_REACHED: the mock 'node:os' does not reach .*getBuiltinModule/] },
  );
}

const HABITS = {
  'db.mjs': `export const query = () => 'real';`,
  'users.mjs': `// @expropriate intrusive\nimport { query } from './db.mjs'; export const list = () => query();`,
  'db.cjs': `exports.query = () => 'real';`,
  'users.cjs': `const db = require('./db.cjs'); exports.list = () => db.query();`,
};
const FACTORY = `() => ({ query: () => 'fake' })`;
const PROMISE = `Promise.resolve({ query: () => 'fake' })`;

scenario(
  'a factory or a promise for an ES module is refused with the fix',
  HABITS,
  `const users = await import('./users.mjs');
  for (const [value, message] of [[${FACTORY}, /lazy\\(\\)/], [${PROMISE}, /Await it/]]) {
    await rejects(load('./users.mjs', { mocks: { './db.mjs': value } }), { message });
  }
  throws(() => replaceImports(users, { './db.mjs': ${FACTORY} }), { message: /lazy\\(\\)/ });`,
);

for (const [way, call] of Object.entries({
  load: (value) => `loadSync('./users.cjs', { mocks: { './db.cjs': ${value} } });`,
  mock: (value) => `mock('./db.cjs', ${value}); require('./users.cjs'); restoreAll();`,
})) {
  scenario(
    `${way}: a factory or a promise, which CommonJS may export, warns if its importer reads names`,
    HABITS,
    call(FACTORY) + call(PROMISE),
    { warnings: [/EMPTY_MOCK: .*lazy\(\)/, /EMPTY_MOCK: .*Await it/] },
  );
}

scenario(
  'replaceImports: for CommonJS, a factory warns and a promise is refused',
  HABITS,
  `const replaceWith = (value) => replaceImports(require('./users.cjs'), { './db.cjs': value });
  replaceWith(${FACTORY})();
  throws(() => replaceWith(${PROMISE}), code('NO_IMPORT', /Await it/));`,
  { warnings: [/EMPTY_MOCK: .*lazy\(\)/] },
);

scenario(
  'replaceImports warns of an import() that it does not reach, and refuses one that is all there is',
  {
    ...HABITS,
    'both.mjs': `${HABITS['users.mjs']} export const later = () => import('./db.mjs');`,
    'only.mjs': `// @expropriate intrusive\nexport const later = () => import('./db.mjs');`,
  },
  `${FAKE} const mocks = { './db.mjs': { query: fake } }, both = await import('./both.mjs'), only = await import('./only.mjs');
  replaceImports(both, mocks); equal(both.list(), 'fake');
  throws(() => replaceImports(only, mocks), code('READ_ONLY', /import\\(\\).*load\\(/));`,
  { warnings: [/NOT_REACHED: the mock '.\/db.mjs' does not reach import\(\) in .*both\.mjs/] },
);

scenario(
  'a write that the module would not read back is refused',
  {
    'm.cjs': `Object.defineProperty(exports, '__esModule', { value: true });
      exports.rate = void 0; exports.rate = 2;
      exports.total = () => exports.rate; Object.freeze(exports);`,
  },
  `const m = require('./m.cjs');
  throws(() => replace(m, { rate: 3 }), code('READ_ONLY', /would go on reading the real value/));
  equal(m.total(), 2);`,
);

scenario(
  'with deep, meta reaches each module below that reads one of its properties',
  {
    'config.mjs': `export const mode = import.meta.env?.MODE;`,
    'place.mjs': `export const state = { url: import.meta.url };`,
    'm.mjs': `export { mode } from './config.mjs'; export { state } from './place.mjs';`,
  },
  `const meta = { env: { MODE: 'test' } }, shared = await import('./place.mjs');
  for (const deep of [true, ['env']]) {
    const copy = await load('./m.mjs', { deep, meta });
    equal(copy.mode, 'test'); equal(copy.state, shared.state);
  }`,
);

scenario(
  'an array stands for the default export of an ES module',
  { 'roles.mjs': `export default ['real'];`, 'm.mjs': `export { default } from './roles.mjs';` },
  `deepEqual((await load('./m.mjs', { mocks: { './roles.mjs': ['fake'] } })).default, ['fake']);`,
);

scenario(
  'a later write to a double reaches its aliases and its default, and never the real module',
  {
    'db.mjs': `export const query = () => 'real'; export { query as ask }; export default { query };`,
    'm.mjs': `import db, { ask } from './db.mjs'; export const run = () => [ask(), db.query()];`,
  },
  `${FAKE} const real = await import('./db.mjs'), copy = await load('./m.mjs', { mocks: { './db.mjs': partial({}) } });
  const double = mocksOf(copy)['./db.mjs'];
  double.query = fake; deepEqual(copy.run(), ['fake', 'fake']);
  double.default.query = () => 'other'; equal(copy.run()[1], 'other');
  deepEqual([real.ask(), real.default.query()], ['real', 'real']);`,
);

scenario(
  'a fake of the default of a dual package reaches the half that is required',
  {
    'node_modules/client/package.json': { exports: { import: './i.mjs', require: './r.cjs' } },
    'node_modules/client/i.mjs': `export default { get: () => 'real', name: 'kept' };`,
    'node_modules/client/r.cjs': `module.exports = { get: () => 'real', name: 'kept' };`,
    'old.cjs': `module.exports = require('client');`,
    'm.mjs': `export { default as imported } from 'client'; export { default as required } from './old.cjs';`,
  },
  `${FAKE} const mocks = { client: partial({ default: partial({ get: fake }) }) };
  const { imported, required } = await load('./m.mjs', { deep: true, mocks });
  deepEqual([imported.get(), required.get(), required.name], ['fake', 'fake', 'kept']);`,
);

scenario(
  'an alias that the text does not show warns where the real binding is passed on',
  {
    'db.mjs': `export const query = () => 'real'; export const ask = [query][0];`,
    'm.mjs': `export { query, ask } from './db.mjs';`,
  },
  `${FAKE} const mocks = { './db.mjs': partial({ query: fake }) };
  equal((await load('./m.mjs', { mocks })).ask(), 'fake');
  mock('./db.mjs', mocks['./db.mjs'], { imports: true });
  equal((await import('./m.mjs')).query(), 'fake');`,
  { warnings: [/NOT_REACHED: .*its other name 'ask'/] },
);

scenario(
  'a namespace of a redirected module has the names that a scan of CommonJS misses',
  {
    'fake-os.cjs': `Object.assign(exports, { ['host' + 'name']: () => 'fake' });`,
    'm.mjs': `import * as os from 'node:os'; export const name = () => os.hostname();`,
  },
  `equal((await load('./m.mjs', { mocks: { 'node:os': redirect('./fake-os.cjs') } })).name(), 'fake');`,
);

// It imports `v` from './env.mjs', and exports `get`, which calls that.
const WASM =
  '0061736d010000000105016000017f020f01092e2f656e762e6d6a7301760000030201000707010367657400010a0601040010000b';

scenario(
  'a deep load warns of WebAssembly, whose imports it cannot change',
  {
    'env.mjs': `export const v = () => 1;`,
    'get.wasm': Buffer.from(WASM, 'hex'),
    'm.mjs': `export { get } from './get.wasm'; export { v } from './env.mjs';`,
  },
  `equal((await load('./m.mjs', { deep: true, mocks: { './env.mjs': { v: () => 2 } } })).v(), 2);`,
  {
    flags: ['--experimental-wasm-modules', '--disable-warning=ExperimentalWarning', ...HOOK],
    warnings: [/OPAQUE_MODULE: .*get\.wasm.*WebAssembly/],
  },
);
