// Random module trees, and programs over the whole API of rewire and of proxyquire. Each program
// logs what it can observe. It also names the documented differences that it may run into.
import fc from 'fast-check';

const pick = fc.constantFrom;
const sample = (arbitrary, seed, numRuns) =>
  fc.sample(arbitrary, { seed, numRuns, unbiased: true });

/** Each value is a phrase of docs/migration.md. */
export const DIFFERENCES = {
  lateGlobal: 'A global that is installed later',
  undeclared: 'Setting a name that the module does not declare',
  expression: 'A name is never evaluated',
  withResult: '`__with__` returns what a synchronous callback returns',
  frozen: 'A write that cannot take effect',
  receiver: 'both calls and passes on',
  nodePrefix: '`fs` and `node:fs` are one key',
  unfillable: 'A frozen or primitive stub',
  nullForAbsent: 'A `null` stub for a path that does not exist',
  badKey: 'A key that does not resolve leaves the cache as it was',
  leak: 'Stubs never stay behind in a shared module',
};

export const PRELUDE = `const SYMBOL = Symbol.for('key');
  const show = (value, depth = 3) => {
    if (Object(value) !== value) return String(value);
    if (depth === 0) return typeof value;
    const own = Reflect.ownKeys(value).filter((key) => !/^(__\\w+__|length|name|arguments|caller|constructor)$/.test(String(key)));
    return [typeof value, ...own.map((key) => { const { get, value: inner } = Object.getOwnPropertyDescriptor(value, key); return [String(key), get ? 'getter' : show(inner, depth - 1)]; })];
  };
  module.exports = (program) => { const log = []; const see = (get) => { try { log.push(show(get())); } catch (error) { log.push('threw ' + (/NOT_FOUND/.test(error.code) ? 'not found' : error.name)); } }; program(see, SYMBOL); return log; };`;

const VALUES = [
  '1',
  `'text'`,
  'null',
  'undefined',
  '{ port: 9, hosts: [] }',
  '[7]',
  `function () { 'use strict'; return typeof this; }`,
  '{ [SYMBOL]: 1, get port() { return 2; } }',
];
const NAMES = [
  'variable',
  'changing',
  'fixed',
  'helper',
  'Class',
  'dep',
  'conf',
  'conf.port',
  'conf.added',
  'conf.hosts[0]',
  `conf['port']`,
  'conf.a.b',
  '__dirname',
  'escape',
  'unescape',
  'Atomics',
];
const RARE = [
  ['absent', 'undeclared'],
  ['sealed.a', 'frozen'],
];

const rewireStep = fc.record({
  action: pick(
    'get',
    'set',
    'set',
    'setMany',
    'revert',
    'revert',
    'with',
    'withResult',
    'withThrow',
    'bump',
    'again',
    'bad',
    'rare',
  ),
  names: fc.array(pick(...NAMES), { minLength: 2, maxLength: 2 }),
  value: pick(...VALUES),
  n: fc.nat(59),
});

export function rewirePrograms(seed, count) {
  const drawn = fc.record({
    strict: fc.boolean(),
    exported: pick(
      'exports',
      'module.exports = function () {}',
      'module.exports = new (class {})()',
    ),
    path: pick(`'./m'`, `'./m.js'`, `require.resolve('./m')`, `'./sub/../m'`),
    viaHelper: fc.boolean(),
    steps: fc.array(rewireStep, { minLength: 2, maxLength: 7 }),
  });
  return sample(drawn, seed, count).map(({ strict, exported, path, viaHelper, steps }) => {
    const may = new Set();
    const lines = steps.map(({ action, names: [name, other], value, n }) => {
      const [a, b] = [name, other].map((each) => JSON.stringify(each));
      const isWrite = /set|with/i.test(action);
      if (isWrite && [name, other].includes('unescape') && value.startsWith('function')) {
        may.add('receiver');
      }
      // A property of a primitive, or one that has only a getter.
      if (isWrite && [name, other].includes('conf')) may.add('frozen');
      if (action === 'withResult') may.add('withResult');
      if (action === 'rare') may.add(['undeclared', 'frozen', 'expression', 'lateGlobal'][n % 4]);
      return {
        get: `see(() => m.__get__(${a}));`,
        set: `see(() => reverts.push(m.__set__(${a}, ${value})));`,
        setMany: `see(() => reverts.push(m.__set__({ ${a}: ${value}, ${b}: 5, [SYMBOL]: 1 })));`,
        revert: `see(() => reverts[${n} % reverts.length]?.());`,
        with: `see(() => void m.__with__({ ${a}: ${value} })(() => see(m.state)));`,
        withResult: `see(() => m.__with__(${a}, ${value})(() => 'result'));`,
        withThrow: `see(() => m.__with__({ ${a}: ${value} })(() => { throw new RangeError(); }));`,
        bump: 'see(m.bump);',
        again: `see(() => [rewire('./m').state(), require('./m').state(), rewire('./m').dep() === require('./dep')]);`,
        bad: `see(() => m.${['__get__()', '__set__([])', `__set__('', 1)`, '__with__({})(1)', `__get__('nope')`][n % 5]});`,
        rare: [
          ...RARE.map(
            ([rare]) =>
              `see(() => [typeof m.__set__('${rare}', 1), globalThis.absent, delete globalThis.absent]);`,
          ),
          `see(() => m.__get__('1 + 1'));`,
          `{ const real = Atomics; globalThis.Atomics = 'late'; see(m.state); globalThis.Atomics = real; }`,
        ][n % 4],
      }[action];
    });
    const files = {
      'dep.js': 'exports.id = 1;',
      'sub/helper.js': 'module.exports = (library, path) => library(path);',
      'sub/m.js': `exports.state = () => 'the wrong file';`,
      'm.js': `${strict ? `'use strict';` : ''} const dep = require('./dep'); var variable = 1; let changing = 2; const fixed = 3, conf = { port: 80, hosts: ['a'] }, sealed = Object.freeze({});
        function helper() { return 'helper'; } class Class {} const attempt = (get) => { try { return get(); } catch (error) { return error.name; } };
        const out = (${exported}); out.bump = () => ++changing; out.dep = () => dep;
        out.state = () => [variable, changing, fixed, conf, dep, typeof Class, String(__dirname).slice(-2), typeof Atomics, typeof unescape, [unescape].length,
          attempt(() => helper()), attempt(() => escape('a b')), attempt(() => unescape('a'))];`,
      'run.js': `const rewire = require(process.env.LIBRARY); module.exports = require('../prelude')((see, SYMBOL) => {
        const m = ${viaHelper ? `require('./sub/helper')(rewire, ${path})` : `rewire(${path})`}, reverts = [];\n${lines.join(' see(m.state);\n')} see(m.state); });`,
    };
    return { files, may: [...may] };
  });
}

const REAL = [
  `exports.kept = 'real'; exports[Symbol.for('key')] = 1; Object.defineProperty(exports, 'hidden', { get: () => 1 });`,
  `module.exports = class { method() {} static made() {} };`,
  `module.exports = Object.assign(() => 'real', { kept: 'real' });`,
];
const STUBS = {
  object: `{ kept: 'stub' }`,
  empty: '{}',
  accessor: `{ get kept() { return 'stub'; }, [SYMBOL]: 2 }`,
  inheriting: `Object.create({ kept: 'inherited' })`,
  function: 'function () {}',
  arrow: '() => {}',
  class: 'class { own() {} }',
  array: '[1]',
  null: 'null',
  false: 'false',
  text: `'text'`,
  frozen: 'Object.freeze({})',
};
const FLAGS = [
  '',
  '',
  '',
  '',
  `'@noCallThru': true`,
  `'@noCallThru': false`,
  `'@global': true`,
  `'@runtimeGlobal': true`,
];
const KEYS = [
  './m1',
  './m1.js',
  './m2',
  './m3',
  './sub/../m2',
  './m3/',
  './data.json',
  './data',
  './absent',
  './absent.js',
  'ghost',
  'string_decoder',
];
const REQUIRED = [
  './data',
  './absent',
  './absent.js',
  'ghost',
  'string_decoder',
  'node:string_decoder',
];

export function proxyquirePrograms(seed, count) {
  const edge = fc.record({ to: fc.nat(11), isLater: fc.boolean() });
  const stub = fc.record({
    key: pick(...KEYS.filter((key) => key !== './m3/')),
    kind: pick('object', 'object', 'object', ...Object.keys(STUBS)),
    flag: pick(...FLAGS),
  });
  const call = fc.record({
    setting: pick(
      '',
      '',
      '',
      'noCallThru',
      'noCallThru',
      'callThru',
      'noPreserveCache',
      'preserveCache',
    ),
    byLoad: fc.boolean(),
    stubs: fc.uniqueArray(stub, { maxLength: 3, selector: ({ key }) => key }),
  });
  const drawn = fc.record({
    modules: fc.array(
      fc.record({
        real: pick(...REAL),
        edges: fc.array(edge, { minLength: 1, maxLength: 4 }),
        preloaded: fc.boolean(),
      }),
      { minLength: 4, maxLength: 4 },
    ),
    calls: fc.array(call, { minLength: 1, maxLength: 2 }),
  });
  return sample(drawn, seed, count).map(({ modules, calls }) => {
    const files = { 'data.json': '{ "kept": "real" }', 'sub/x.js': '' };
    const required = new Set();
    modules.forEach(({ real, edges }, n) => {
      const uses = edges.map(({ to, isLater }) => {
        const specifier =
          to < REQUIRED.length || n === 3
            ? REQUIRED[to % REQUIRED.length]
            : `./m${n + 1 + (to % (3 - n))}`;
        required.add(specifier);
        return isLater
          ? `() => get('${specifier}')`
          : `((value) => () => value)(get('${specifier}'))`;
      });
      files[`m${n}.js`] =
        `const get = (name) => { try { return require(name); } catch (error) { return error.code ?? error.name; } };
        ${real} module.exports.instance = ++require.main.instances; module.exports.uses = [${uses}];`;
    });
    const stubs = calls.flatMap((each) => each.stubs);
    const hasFlag = ({ kind, flag }) => flag && !/null|false|text|frozen/.test(kind);
    const may = {
      nodePrefix:
        required.has('node:string_decoder') && stubs.some(({ key }) => key === 'string_decoder'),
      unfillable: stubs.some(({ kind }) => /text|frozen/.test(kind)),
      badKey: calls.some(
        (each, n) =>
          !calls
            .slice(0, n + 1)
            .findLast(({ setting }) => /allThru/.test(setting))
            ?.setting.startsWith('no') && each.stubs.some(({ key }) => key.startsWith('./absent')),
      ),
      nullForAbsent: stubs.some(({ key, kind }) => kind === 'null' && key.startsWith('./absent')),
      // The original leaves its stubs on each module that loads beside the one under test.
      leak:
        // It also keeps its empty cache when a require fails under `@runtimeGlobal`.
        (stubs.some((each) => hasFlag(each) && /runtimeGlobal/.test(each.flag)) &&
          [...required].some((each) => /ghost|absent/.test(each))) ||
        (stubs.some(({ kind }) => kind === 'null') &&
          modules.some(({ edges }, n) => n > 0 && edges.some(({ isLater }) => isLater))) ||
        (calls.some(({ setting }) => setting === 'noPreserveCache') &&
          stubs.some((each) => hasFlag(each) && /lobal/.test(each.flag))),
    };
    const lines = calls.map(({ setting, byLoad, stubs: given }) => {
      const values = given.map(
        (each) =>
          `'${each.key}': ${hasFlag(each) ? `Object.assign(${STUBS[each.kind]}, { ${each.flag} })` : STUBS[each.kind]}`,
      );
      return `see(() => tree(proxyquire${setting && `.${setting}()`}${byLoad ? '.load' : ''}('./m0', { ${values} })));`;
    });
    files['run.js'] = `const proxyquire = require(process.env.LIBRARY); require.main.instances = 0;
      const names = (m) => Reflect.ownKeys(m).map(String).filter((key) => !/^(arguments|caller)$/.test(key)).sort();
      const tree = (m) => String(Object(m) === m ? [typeof m, m.kept, m.instance, names(m), m.prototype && names(m.prototype), m.uses?.map((use) => tree(use()))] : m);
      module.exports = require('../prelude')((see, SYMBOL) => {
        ${modules.map(({ preloaded }, n) => (preloaded ? `require('./m${n}');` : '')).join('')}
        ${lines.join('\n')} see(() => tree(require('./m0'))); });`;
    return { files, may: Object.keys(may).filter((name) => may[name]) };
  });
}
