// What `load` does alike for ES modules and CommonJS.
import { FORMATS, scenario } from '../support/scenario';

for (const { format, file, ext, exporting, importing, get } of FORMATS) {
  const isEsm = format === 'module';
  const DB = `./db.${ext}`;
  const FILES = {
    [DB]: `globalThis.dbRuns = (globalThis.dbRuns ?? 0) + 1;
      const query = () => 'real'; const close = () => 'closed'; const LIMIT = 10; class Row {}
      ${exporting('query, close, LIMIT, Row')}`,
    [file]: `${importing('query', DB)} let count = 0; const bump = () => ++count; const run = () => query(); ${exporting('run, bump')}`,
  };
  const check = (name, body, files = {}, settings = {}) =>
    scenario(
      `${format}: ${name}`,
      { ...FILES, ...files },
      `const M = './${file}', DB = '${DB}'; const fake = { query: () => 'fake' };\n${body}`,
      settings,
    );
  const later = (specifier) =>
    isEsm ? `import(${specifier})` : `Promise.resolve().then(() => require(${specifier}))`;
  const whole = (name, from) =>
    isEsm ? `import * as ${name} from '${from}';` : `const ${name} = require('${from}');`;
  const byDefault = (name, from) => (isEsm ? `import ${name} from '${from}';` : whole(name, from));
  const source = (text, names) => ({ [file]: `${text}\n${exporting(names)}` });

  check(
    'a plain mock replaces the module, which never runs, and nothing shared changes',
    `const copy = await load(M, { mocks: { [DB]: Object.freeze(fake) } });
    equal(copy.run(), 'fake'); equal(globalThis.dbRuns, undefined); equal(mocksOf(copy)[DB], fake);
    ok(!Object.keys(require.cache).some((file) => /(m|db)\\.cjs$/.test(file)));
    const shared = ${get()}; equal(shared.run(), 'real');
    copy.bump(); copy.bump(); equal(shared.bump(), 1); equal((await load(M)).bump(), 1);
    deepEqual([expropriate(copy).count, expropriate(shared).count, expropriate(M).count], [2, 1, 1]);
    deepEqual(Object.keys(copy).sort(), ['bump', 'run']);`,
  );
  check(
    'concurrent loads do not mix',
    `const copies = await Promise.all([1, 2, 3, 4].map((n) => load(M, { mocks: { [DB]: { query: () => n } } })));
    deepEqual(copies.map((copy) => copy.run()), [1, 2, 3, 4]);`,
  );
  check(
    'a mocked import can be written on a copy',
    `const [copy, other] = [await load(M, { mocks: { [DB]: fake } }), await load(M, { mocks: { [DB]: fake } })];
    expropriate(copy).query = () => 'changed';
    deepEqual([copy.run(), other.run(), fake.query()], ['changed', 'fake', 'fake']);
    restoreAll(); equal(copy.run(), 'fake');`,
  );
  check(
    'a copy shows the real file',
    `const copy = await load(M); const shared = ${get()};
    deepEqual(copy.where(), shared.where()); match(copy.where().at(-1), /m\\.${ext}:\\d+:\\d+\\)$/);`,
    source(
      `const where = () => [${isEsm ? `import.meta.url, import . meta\n.filename, import.meta.resolve('./x')` : `__filename, __dirname, module.id, require.resolve('${DB}')`}, new Error().stack.split('\\n')[1]];`,
      'where',
    ),
  );
  check(
    'a changed file gives a changed copy',
    `equal((await load(M)).v, 1);
    require('node:fs').writeFileSync(M, 'const v = 2; ${exporting('v')}');
    equal((await load(M)).v, 2);`,
    source('const v = 1;', 'v'),
  );
  check(
    'keys match by what they resolve to',
    `const copy = await load(M, { mocks: { fs: { readFileSync: () => 'fs' }, './sub/../db.${ext}': fake } });
    deepEqual(copy.run(), ['fs', 'fake']);
    await rejects(load(M, { mocks: { fs: {}, 'node:fs': {} } }), code('BAD_ARGUMENT', /same module/));`,
    source(
      `${importing('readFileSync', 'node:fs')} ${importing('query', DB)} const run = () => [readFileSync(), query()];`,
      'run',
    ),
  );
  check(
    'a function or class stands for the default export',
    `class Fake {} equal((await load(M, { mocks: { './dep.${ext}': Fake } })).dep, Fake);`,
    {
      ...source(byDefault('dep', `./dep.${ext}`), 'dep'),
      [`dep.${ext}`]: isEsm ? 'export default 1;' : 'module.exports = 1;',
    },
  );
  check(
    'mocks hold for later loads, by a literal or a computed name',
    `const copy = await load(M, { mocks: { [DB]: fake, 'node:os': { EOL: 'fake' } } });
    equal((await copy.named()).query(), 'fake'); equal(await copy.named(), await copy.named());
    equal((await copy.computed('os')).EOL, 'fake');
    equal((await copy.imported()).query(), 'fake');
    equal((await copy.computed('node:path')).join, require('node:path').join);
    await rejects(copy.computed('./absent.js'), { code: /MODULE_NOT_FOUND/ });`,
    source(
      `const named = () => ${later(`'${DB}'`)}, computed = (name) => ${later('name')}, imported = () => import('${DB}');`,
      'named, computed, imported',
    ),
  );
  check(
    'globals are shadowed from the first statement, in the copy alone',
    `const copy = await load(M, { globals: { fetch: () => 'fake', process: { pid: 0 }, VERSION: 7 } });
    deepEqual(copy.first, ['fake', 0, 7]); notEqual(process.pid, 0); equal(globalThis.VERSION, undefined);
    const { mock: tracker } = require('node:test');
    tracker.timers.enable({ apis: ['Date'], now: 5 }); equal(copy.now(), 5); tracker.reset();
    globalThis.installedLater = 1; equal(copy.late(), 1);
    await rejects(load(M, { globals: { first: 1 } }), code('BAD_ARGUMENT', /declares/));
    for (const name of ['a;b', 'class', 'await']) await rejects(load(M, { globals: { [name]: 1 } }), code('BAD_ARGUMENT'));`,
    source(
      `'use strict'; const first = [fetch(), process.pid, VERSION], now = () => Date.now(), late = () => installedLater;`,
      'first, now, late',
    ),
    { flags: ['--disable-warning=ExperimentalWarning', '--import', 'expropriate/register'] },
  );
  check(
    'a global that the module never uses warns',
    `await load(M, { globals: { fetch: 1 } }); await load(M, { globals: { Date: 1 }, allowUnused: true });`,
    {},
    { warnings: [/UNUSED_GLOBAL: 'fetch'/] },
  );

  const DEEP = {
    ...source(
      `${importing('viaMiddle, time', `./middle.${ext}`)} ${importing('Thing', `./thing.${ext}`)} const make = () => new Thing();`,
      'viaMiddle, time, make',
    ),
    [`middle.${ext}`]: `${importing('query', DB)} ${importing('time', `./clock.${ext}`)} const viaMiddle = () => query(); ${exporting('viaMiddle, time')}`,
    [`clock.${ext}`]: `const time = () => Date.now(); ${exporting('time')}`,
    [`thing.${ext}`]: `// Date is only a word here.\nclass Thing {} ${exporting('Thing')}`,
  };
  check(
    'deep reaches through a cached module, and copies only what is on the path',
    `const shared = ${get()}; const { Thing } = ${get(`./thing.${ext}`)};
    const copy = await load(M, { deep: true, mocks: { [DB]: fake } });
    deepEqual([copy.viaMiddle(), shared.viaMiddle()], ['fake', 'real']);
    ok(copy.make() instanceof Thing); equal(copy.time, shared.time);
    const timed = await load(M, { deep: true, globals: { Date: { now: () => 1 } } });
    equal(timed.time(), 1); ok(timed.make() instanceof Thing); notEqual(shared.time(), 1);
    await rejects(load(M, { mocks: { [DB]: fake } }), code('UNUSED_MOCK', /'\\.\\/db\\..js'.*m\\..js.*deep: true/));`,
    DEEP,
  );
  check(
    'strict refuses what is neither mocked nor allowed, even if the module catches it',
    `await rejects(load(M, { strict: true }), code('UNMOCKED', /m\\..js depends on '\\.\\/db\\..js'.*'allow'/));
    equal((await load(M, { strict: true, allow: [DB] })).run(), 'real');
    equal((await load(M, { strict: true, allow: ['./*'] })).run(), 'real');
    equal((await load(M, { strict: true, mocks: { [DB]: fake } })).run(), 'fake');
    await rejects(load('./catches.cjs', { strict: true }), code('UNMOCKED'));`,
    { 'catches.cjs': `try { require('node:os'); } catch {}` },
  );
  check(
    'verify compares kinds with the real module',
    `await load(M, { verify: true, mocks: { [DB]: fake } });
    await rejects(load(M, { verify: true, mocks: { [DB]: { query: 1 } } }), code('MOCK_MISMATCH', /'query' is a number.*a function/));
    await rejects(load(M, { verify: true, mocks: { [DB]: { ...fake, qeury() {} } } }), code('UNKNOWN_EXPORT', /'qeury'.*'query'/));`,
  );
  check(
    'mistakes name the key, the module and the fix, and leave no mock behind',
    `const SUB = './sub/m.${ext}';
    await rejects(load(M, { mocks: { './absent.js': {} } }), code('UNRESOLVED', /'\\.\\/absent\\.js' does not resolve from .*m\\..js.*virtual\\(\\)/));
    await rejects(load(SUB, { mocks: { [DB]: fake } }), code('UNRESOLVED', /resolves from the test file but not from the module under test.*use '\\.\\.\\/db\\.${ext}'/));
    await rejects(load(M, { mocks: { [DB]: fake, os: {} } }), code('UNUSED_MOCK', /'os'.*allowUnused/));
    await load(M, { mocks: { [DB]: fake, os: {} }, allowUnused: true });
    await rejects(load(SUB, { mocks: { fs: { readFileSink() {} } } }), code('UNKNOWN_EXPORT', /'fs' for .*m\\..js has 'readFileSink'.*'readFileSync'/));
    await rejects(load('./absent.js'), code('UNRESOLVED'));
    await rejects(load(M, { [DB]: fake }), code('BAD_OPTION', /inside 'mocks'/));
    await rejects(load(M, { deep: 'yes' }), code('BAD_OPTION', /"deep"/));
    await rejects(load(7), code('BAD_ARGUMENT')); await rejects(load('node:fs'), code('CANNOT_COPY'));
    throws(() => mocksOf({}), code('BAD_ARGUMENT'));
    await rejects(load('./throws.${ext}', { mocks: { [DB]: fake } }), { message: 'fake' });
    equal((await load(M)).run(), 'real'); equal(${get()}.run(), 'real');`,
    {
      [`sub/${file}`]: whole('fs', 'node:fs'),
      [`throws.${ext}`]: `${importing('query', DB)} throw new Error(query());`,
    },
  );
  check(
    'from names the file to resolve from',
    `equal((await load('../${file}', { from: require('node:path').resolve('sub/x.js') })).run(), 'real');`,
  );

  const WHOLE = source(whole('db', DB), 'db');
  check(
    'partial keeps the other exports, and changes neither side',
    `const { db } = await load(M, { mocks: { [DB]: partial(Object.freeze(fake)) } }); const real = ${get(DB)};
    deepEqual([db.query(), db.close(), db.LIMIT, real.query()], ['fake', 'closed', 10, 'real']);
    equal(db.Row, real.Row); deepEqual(Object.keys(fake), ['query']); equal(dbRuns, 1);`,
    WHOLE,
  );
  check(
    'a partial mock of a builtin reaches its default import',
    `const { fs } = await load(M, { mocks: { fs: partial({ existsSync: () => 'fake' }) } });
    equal(fs.existsSync(), 'fake'); equal(fs.statSync, require('fs').statSync); equal(require('fs').existsSync('/absent'), false);`,
    source(byDefault('fs', 'node:fs'), 'fs'),
  );
  check(
    'a partial mock keeps the prototype methods of an instance, and __esModule',
    `const { client } = await load(M, { mocks: { './client.cjs': partial({ host: 'fake' }) } });
    equal(client.url(), 'fake/'); equal(client.__esModule, true); ok(client instanceof require('./client.cjs').constructor);`,
    {
      ...source(byDefault('client', './client.cjs'), 'client'),
      'client.cjs': `class Client { host = 'real'; url() { return this.host + '/'; } } module.exports = Object.defineProperty(new Client(), '__esModule', { value: true });`,
    },
  );
  check(
    'a partial mock of a module in a cycle does not hang',
    `equal((await load(M, { mocks: { [DB]: partial(fake) } })).run(), 'fake');
    equal((await load(M, { deep: true, mocks: { [DB]: partial(fake) } })).run(), 'fake');`,
    { [DB]: `const query = () => m; ${exporting('query')} ${whole('m', `./${file}`)}` },
  );
  check(
    'auto passes each function through mock.fn or sinon',
    `const { mock: tracker } = require('node:test'); const sinon = require('sinon');
    for (const makeDouble of [(fn) => tracker.fn(fn), tracker.fn]) {
      const copy = await load(M, { mocks: { [DB]: auto(makeDouble) } });
      deepEqual([copy.db.query(), copy.db.LIMIT], ['real', 10]); equal(mocksOf(copy)[DB].query.mock.callCount(), 1);
    }
    const stubbed = await load(M, { mocks: { [DB]: auto(sinon.stub) } });
    mocksOf(stubbed)[DB].query.returns('stub'); deepEqual([stubbed.db.query(), stubbed.db.close()], ['stub', undefined]);
    await rejects(load(M, { mocks: { [DB]: auto(() => 1) } }), code('BAD_ARGUMENT'));`,
    WHOLE,
    { packages: ['sinon'] },
  );
  check(
    'a glob mocks project files, and an exact key beats it',
    `const silent = auto(() => () => 'auto');
    const outside = await load('./domain/${file}', { mocks: { '!./**': silent } });
    deepEqual(outside.run(), ['auto', 'rule', 'auto', 'string']); deepEqual(Object.keys(mocksOf(outside)), ['../db.${ext}', '../io/log.${ext}']);
    const mixed = await load('./domain/${file}', { mocks: { '../**': silent, '../db.${ext}': fake } });
    deepEqual(mixed.run(), ['fake', 'auto', 'auto', 'string']);
    await rejects(load(M, { mocks: { './nothing/**': silent } }), code('UNUSED_MOCK'));`,
    {
      [`domain/${file}`]: `${importing('query', `.${DB}`)} ${importing('rule', `./rule.${ext}`)} ${importing('log', `../io/log.${ext}`)} ${importing('join', 'node:path')}
        const run = () => [query(), rule(), log(), typeof join('a')]; ${exporting('run')}`,
      [`domain/rule.${ext}`]: `const rule = () => 'rule'; ${exporting('rule')}`,
      [`io/log.${ext}`]: `const log = () => 'log'; ${exporting('log')}`,
    },
  );
  check(
    'redirect uses another module, or the __mocks__ sibling',
    `equal((await load(M, { mocks: { [DB]: redirect('./other.${ext}') } })).run(), 'other');
    equal((await load(M, { mocks: { [DB]: redirect() } })).run(), 'sibling'); equal(globalThis.dbRuns, undefined);
    await rejects(load(M, { mocks: { [DB]: redirect('./absent.js') } }), code('UNRESOLVED', /redirects to/));`,
    {
      [`other.${ext}`]: `const query = () => 'other'; ${exporting('query')}`,
      [`__mocks__/db.${ext}`]: `const query = () => 'sibling'; ${exporting('query')}`,
    },
  );
  check(
    'lazy makes its mock once, when it is first needed',
    `let made = 0; const copy = await load(M, { mocks: { [DB]: lazy(() => (made++, fake)) } });
    equal(made, 0); equal((await copy.open()).query(), 'fake'); await copy.open(); equal(made, 1); equal(mocksOf(copy)[DB], fake);`,
    source(`const open = () => ${later(`'${DB}'`)};`, 'open'),
  );
  check(
    'virtual stands for what does not exist, and missing for what is not installed',
    `const copy = await load(M, { mocks: { electron: virtual({ app: 1 }), './generated.js': virtual({ n: 2 }), [DB]: missing() } });
    deepEqual([copy.app, copy.n], [1, 2]);
    await rejects(copy.open(), { code: '${isEsm ? 'ERR_' : ''}MODULE_NOT_FOUND' });
    await rejects(load(M, { mocks: { electron: missing() } }), { code: '${isEsm ? 'ERR_' : ''}MODULE_NOT_FOUND' });`,
    source(
      `${importing('app', 'electron')} ${importing('n', './generated.js')} const open = () => ${later(`'${DB}'`)};`,
      'app, n, open',
    ),
  );
  check(
    'JSON, #subpaths, wildcard and conditional exports and dual packages can be mocked',
    `const mocks = { './data.json': { n: 'json' }, '#db': fake, 'dual': { side: 'dual' }, 'dual/parts/a': { part: 'part' } };
    deepEqual(await (await load(M, { mocks })).run(), ['json', 'fake', 'dual', 'part', 'dual']);
    deepEqual(await (await load(M)).run(), [1, 'real', '${isEsm ? 'import' : 'require'}', 'a', 'import']);`,
    {
      ...source(
        `${isEsm ? `import data from './data.json' with { type: 'json' };` : whole('data', './data.json')}
        ${importing('query', '#db')} ${importing('side', 'dual')} ${importing('part', 'dual/parts/a')}
        const run = async () => [data.n, query(), side, part, (await import('dual')).side];`,
        'run',
      ),
      'data.json': { n: 1 },
      'package.json': { imports: { '#db': DB } },
      'node_modules/dual/package.json': {
        exports: { '.': { import: './i.mjs', require: './r.cjs' }, './parts/*': './parts/*.cjs' },
      },
      'node_modules/dual/i.mjs': `export const side = 'import';`,
      'node_modules/dual/r.cjs': `exports.side = 'require';`,
      'node_modules/dual/parts/a.cjs': `exports.part = 'a';`,
    },
  );
  check(
    'stubs on fs, JSON and Object do not break loading',
    `const fs = require('node:fs'); const undo = [];
    for (const [holder, names] of [[fs, ['readFileSync']], [JSON, ['parse', 'stringify']], [Object, ['keys', 'entries', 'values', 'assign', 'create', 'defineProperty', 'hasOwn', 'getOwnPropertyNames']]]) {
      for (const name of names) { const real = holder[name]; holder[name] = () => { throw new Error('stub of ' + name); }; undo.push(() => { holder[name] = real; }); }
    }
    let seen;
    try {
      const copy = await load(M, { mocks: { [DB]: fake } });
      replace(copy, { count: 5 }); seen = [copy.run(), copy.bump(), (await load(M)).run()]; JSON.parse('1');
    } catch (error) { seen = [seen, error.message === 'stub of parse' || error.stack]; } finally { undo.forEach((each) => each()); }
    deepEqual(seen, [['fake', 6, 'real'], true]);`,
  );
  check(
    'mock() holds for later loads until it is undone, in either order',
    `equal((await load(M)).run(), 'real');
    const undo = mock(DB, fake); equal((await load(M)).run(), 'fake');
    equal((await load(M, { mocks: { [DB]: { query: () => 'own' } } })).run(), 'own');
    undo(); equal((await load(M)).run(), 'real');
    mock(DB, partial(fake)); equal((await load(M, { strict: true })).run(), 'fake');
    restoreAll(); equal((await load(M)).run(), 'real');`,
  );
  check(
    'a copy of a closed file is mocked, and says why it is out of reach',
    `const copy = await load(M, { mocks: { [DB]: fake } }); equal(copy.run(), 'fake');
    throws(() => expropriate(copy), code('OUT_OF_REACH', /@expropriate none/));`,
    { [file]: `// @expropriate none\n${FILES[file]}` },
  );
  check(
    'a copy in intrusive mode keeps its mocks, globals and import()',
    `const copy = await load(M, { mocks: { [DB]: fake }, globals: { VERSION: 1 } });
    deepEqual(await copy.run(), ['fake', 1, 'fake']);`,
    source(
      `// @expropriate intrusive\n${importing('query', DB)} const run = async () => [query(), VERSION, (await import('${DB}')).query()];`,
      'run',
    ),
  );
}
