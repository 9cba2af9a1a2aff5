// Each case runs against the original too, with no preload.
import { scenario } from '../support/scenario';

const FILES = {
  'lib/dep.js': `globalThis.depRuns = (globalThis.depRuns ?? 0) + 1; exports.a = () => 'real a'; exports.b = () => 'real b';`,
  'lib/m.js': `exports.dep = require('./dep'); exports.need = (name) => require(name); exports.parent = module.parent;`,
  'lib/top.js': `exports.middle = require('./middle'); exports.later = () => require('./late');`,
  'lib/middle.js': `exports.a = require('./dep').a;`,
  'lib/late.js': `exports.a = require('./dep').a;`,
};

function both(name, body, files = {}, sources = ['expropriate/proxyquire', 'proxyquire']) {
  for (const from of sources) {
    const head = `const PACKAGE = '${from}', proxyquire = require(PACKAGE), a = () => 'stub';\n`;
    scenario(`${from}: ${name}`, { ...FILES, ...files }, head + body, {
      format: 'commonjs',
      flags: [],
      packages: ['proxyquire'],
    });
  }
}

both(
  'call-through fills the stub itself, at each require',
  `const stub = { a }; const m = proxyquire('./lib/m', { './dep': stub });
  equal(m.dep, stub); deepEqual([stub.a(), stub.b()], ['stub', 'real b']); equal(m.parent, module);
  delete stub.a; equal(m.need('./dep').a(), 'real a'); equal(require('./lib/m').dep.a(), 'real a');`,
);
both(
  'keys are relative to the module, and match by resolved path',
  `equal(proxyquire.load('./lib/m', { '../lib/dep.js': { a } }).dep.a(), 'stub');
  equal(proxyquire('./lib/m', { [require.resolve('./lib/dep')]: { a } }).dep.a(), 'stub');
  equal(proxyquire('./lib/m', { './late': { a }, unused: {} }).dep.a(), 'real a');
  throws(() => proxyquire('./lib/m', { './lib/dep': { a } }), { code: 'MODULE_NOT_FOUND' });`,
);
both(
  'noCallThru, callThru, and a stub that says otherwise',
  `equal(proxyquire.noCallThru(), proxyquire);
  equal(proxyquire('./lib/m', { './dep': { a } }).dep.b, undefined); equal(globalThis.depRuns, undefined);
  equal(proxyquire('./lib/m', { './dep': { '@noCallThru': false } }).dep.b(), 'real b');
  equal(proxyquire.callThru()('./lib/m', { './dep': { '@noCallThru': true } }).dep.b, undefined);
  equal(proxyquire('./lib/m', { './dep': {} }).dep.b(), 'real b');`,
);
both(
  'each require has its own flags',
  `const other = require(PACKAGE).noCallThru(); notEqual(other, proxyquire);
  equal(proxyquire('./lib/m', { './dep': {} }).dep.b(), 'real b'); equal(other('./lib/m', { './dep': {} }).dep.b, undefined);`,
);
both(
  'any value is a stub',
  `for (const stub of ['text', '', 0, 7, false, [1], a]) equal(proxyquire.noCallThru()('./lib/m', { './dep': stub }).dep, stub);
  equal(proxyquire.callThru()('./lib/m', { './dep': a }).dep.b(), 'real b');
  for (const stub of ['text', 7, false]) equal(proxyquire('./lib/m', { './value': stub }).need('./value'), stub);`,
  { 'lib/value.js': 'module.exports = 1;' },
);
both(
  'null is a module that is not there',
  `throws(() => proxyquire('./lib/m', { './dep': null }), { code: 'MODULE_NOT_FOUND' });
  throws(() => proxyquire('./lib/m', { os: null }).need('os'), { code: 'MODULE_NOT_FOUND' });`,
);
both(
  'a module that does not exist needs call-through off',
  `throws(() => proxyquire('./lib/m', { ghost: {} }).need('ghost'), { code: 'MODULE_NOT_FOUND' });
  const m = proxyquire.noCallThru()('./lib/m', { ghost: 1, './absent': 2 }); deepEqual([m.need('ghost'), m.need('./absent')], [1, 2]);`,
);
both(
  'call-through fills the prototype of a constructor',
  `function Stub() { this.host = 'stub'; }
  equal(new (proxyquire('./lib/m', { './client': Stub }).need('./client'))().url(), 'stub/');`,
  {
    'lib/client.js': `module.exports = class { host = 'real'; url() { return this.host + '/'; } };`,
  },
);
both(
  'only direct dependencies are stubbed',
  `equal(proxyquire('./lib/top', { './dep': { a } }).middle.a(), 'real a');`,
);
both(
  '@global reaches the whole tree at load time, even if cached',
  `const shared = require('./lib/top');
  const top = proxyquire('./lib/top', { './dep': { a, '@global': true } });
  deepEqual([top.middle.a(), top.later().a()], ['stub', 'real a']); equal(require('./lib/top'), shared); equal(require('./lib/middle').a(), 'real a');`,
);
both(
  '@runtimeGlobal reaches later requires too',
  `require('./lib/late');
  equal(proxyquire('./lib/top', { './dep': { a, '@runtimeGlobal': true } }).later().a(), 'stub'); equal(require('./lib/late').a(), 'real a');`,
);
both(
  'native addons are not reloaded',
  `let opened = 0; process.dlopen = () => opened++; require('./lib/addon.node');
  proxyquire('./lib/native', { './dep': { '@global': true } }); equal(opened, 1);`,
  { 'lib/addon.node': '', 'lib/native.js': `require('./addon.node');` },
);
both(
  'the cache is preserved, or not',
  `const file = require.resolve('./lib/m');
  proxyquire('./lib/m', {}); equal(require.cache[file], undefined);
  const shared = require('./lib/m'); notEqual(proxyquire('./lib/m', {}), shared); equal(require('./lib/m'), shared);
  equal(proxyquire.noPreserveCache(), proxyquire); proxyquire('./lib/m', { './dep': {}, './absent': {} });
  deepEqual([require.cache[file], require.cache[require.resolve('./lib/dep')]], [undefined, undefined]); equal(proxyquire.preserveCache(), proxyquire);`,
);
both(
  'a dependency that requires the module back gets the same instance',
  `const m = proxyquire.noCallThru()('./lib/a', { ghost: {} }); equal(m.b.a, m);`,
  {
    'lib/a.js': `require('ghost'); exports.b = require('./b');`,
    'lib/b.js': `exports.a = require('./a');`,
  },
);
both(
  'JSON, as the module and as a stub',
  `deepEqual(proxyquire('./lib/data.json', {}), { n: 1, k: 1 });
  deepEqual(proxyquire('./lib/m', { './data.json': { n: 2 } }).need('./data'), { n: 2, k: 1 });`,
  { 'lib/data.json': { n: 1, k: 1 } },
);
both(
  'bad arguments',
  `for (const [args, message] of [[[], /missing argument: "request"/i], [['./lib/m'], /missing argument: "stubs"/i], [[{}, {}], /invalid argument: "request"/i], [['./lib/m', 'x'], /invalid argument: "stubs"/i], [['./lib/m', { a: undefined }], /invalid stub: "a"/i]]) {
  throws(() => proxyquire(...args), { name: 'ProxyquireError', message }); }`,
);
both(
  'the result works with expropriate()',
  `const m = proxyquire('./lib/private', {}); expropriate(m).x = 2; equal(m.read(), 2);`,
  { 'lib/private.js': 'const x = 1; exports.read = () => x;' },
  ['expropriate/proxyquire'],
);
