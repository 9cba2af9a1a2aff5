// replace, fresh, main and meta, mock() for imports, and the exports that are no binding.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK } from '../support/project';
import { FORMATS, scenario } from '../support/scenario';

for (const { format, file, ext, exporting, importing, get } of FORMATS) {
  const isEsm = format === 'module';
  const check = (name, text, body, files = {}) =>
    scenario(`${format}: ${name}`, { [file]: text, ...files }, `const M = './${file}';\n${body}`);

  check(
    'replace holds from the first statement, and what it replaces does not run',
    `'use strict'; const early = [client, typeof Client];
    const connect = () => { throw new Error('connected'); };
    const client = connect(), url = client.url + '/';
    let { host, port: number = 1, ...rest } = { host: 'real', port: 2, more: 3 }, [only] = connect();
    class Client { static pool = connect(); }
    let later; var twice = connect(); var twice = connect();
    function main() { throw new Error('usage'); }
    const where = () => new Error().stack.split('\\n')[1];
    main();
    const read = () => [early, client, url, host, number, rest, only, later, twice]; ${exporting('read, where')}`,
    `const client = { url: 'fake' }, values = { client, host: undefined, only: 5, Client: class {}, later: 6, twice: 7, main() {} };
    const [copy, other] = [await load(M, { replace: values }), await load(M, { replace: { ...values, number: 9 } })];
    deepEqual(copy.read(), [[client, 'function'], client, 'fake/', undefined, 2, { more: 3 }, 5, 6, 7]); equal(other.read()[4], 9);
    match(copy.where(), /m\\.${ext}:8:\\d+\\)$/);
    equal(expropriate(copy).later, 6); expropriate(copy).later = 8; deepEqual([copy.read()[7], other.read()[7]], [8, 6]);
    await rejects(async () => ${get()}, ReferenceError);`,
  );
  check(
    'replace refuses what the handle would',
    `${importing('sep', 'node:path')}\n// @expropriate false\nconst closed = 1; const fixed = 1, open = () => { fixed = 2; }; let count;`,
    `const using = (replace, file = M) => load(file, { replace });
    await rejects(using({ cuont: 1 }), code('NO_BINDING', /'count'/)); await rejects(using({ closed: 1 }), code('NO_BINDING', /closed by/));
    await rejects(using({ fixed: 1 }), code('READ_ONLY')); await rejects(using({ count: partial({}) }), code('BAD_ARGUMENT', /^partial\\(\\)/));
    ${isEsm ? `await rejects(using({ sep: 1 }), code('READ_ONLY', /'node:path' in 'mocks'/));` : `equal(expropriate(await using({ sep: 1 })).sep, 1);`}
    await rejects(using({ a: 1 }, './none.${ext}'), code('OUT_OF_REACH', /@expropriate none/));`,
    { [`none.${ext}`]: '// @expropriate none\nlet a;' },
  );
  check(
    'replace works in intrusive mode, and inside a wrapper',
    `// @expropriate intrusive\nlet seen; (function () { const now = Date.now(), start = () => { throw new Error('started'); }; function stop() { throw 1; } seen = [now, start(), stop()]; })(); ${exporting('seen')}`,
    `deepEqual((await load(M, { replace: { now: 1, start: () => 2, stop: () => 3 } })).seen, [1, 2, 3]);`,
  );
  check(
    'fresh shares no project module, and mocks still go only as deep as asked',
    `${importing('next, os', `./counter.${ext}`)} ${importing('token', 'pkg')} ${exporting('next, os, token')}`,
    `const copies = [await load(M, { fresh: true }), await load(M, { fresh: true, allowUnused: true, mocks: { os: { EOL: 'fake' } } }), ${get()}];
    deepEqual(copies.map((m) => m.next()), Array(3).fill([1, 1])); equal(new Set(copies.map((m) => m.token)).size, 1); notEqual(copies[1].os, 'fake');`,
    {
      [`counter.${ext}`]: `${isEsm ? `import data from './data.json' with { type: 'json' };` : `const data = require('./data.json');`} ${importing('EOL', 'node:os')}
        let n = 0; const os = EOL, next = () => [++n, ++data.n]; ${exporting('next, os')}`,
      'data.json': { n: 0 },
      'node_modules/pkg/index.js': 'exports.token = {};',
    },
  );
  scenario(
    `${format}: a script with a shebang and no extension loads as the entry point`,
    {
      'package.json': { type: format },
      'bin/tool': `#!/usr/bin/env node\nconst parse = (text) => text.split(','); function main() { throw new Error('usage'); }\nif (${isEsm ? 'import.meta.main' : 'require.main === module && !module.parent'}) main();`,
    },
    `let runs = 0; const values = { main: () => runs++ };
    await load('./bin/tool', { replace: values }); equal(runs, 0);
    deepEqual(expropriate(await load('./bin/tool', { replace: values, main: true })).parse('a,b'), ['a', 'b']); equal(runs, 1);`,
  );
}

scenario(
  'replace reaches what an ES module exports',
  {
    'm.mjs':
      'export const { a, b } = { a: 1, b: 2 }; export function f() {} export class C {} export default class D {} export let n = 0; export const bump = () => ++n;',
  },
  `const copy = await load('./m.mjs', { replace: { a: 0, f: 1, C: 2, D: 3, n: 4 } }); copy.bump();
  deepEqual({ ...copy, bump: 0 }, { a: 0, b: 2, f: 1, C: 2, default: 3, n: 5, bump: 0 });`,
);

scenario(
  'meta is for the copy alone',
  { 'm.mjs': 'export const meta = import.meta;', 'm.cjs': '' },
  `const [{ meta }, shared] = [await load('./m.mjs', { meta: { env: { API: 'test' } } }), await import('./m.mjs')];
  deepEqual([meta.env, meta.url, shared.meta.env], [{ API: 'test' }, shared.meta.url, undefined]);
  await rejects(load('./m.cjs', { meta: {} }), code('BAD_OPTION', /CommonJS/));`,
);

const APP = {
  'db.mjs': `export const query = () => 'real', close = () => 'closed';`,
  'repo.mjs': `import { query, close } from './db.mjs'; export const find = () => [query(), close()];`,
  'app.mjs': `export { find } from './repo.mjs'; export { state } from './state.mjs'; const hidden = 1;`,
  'state.mjs': 'export const state = {};',
};

scenario(
  'mock() with imports reaches every later import, until its undo',
  APP,
  `const get = async () => (await import('./app.mjs')).find();
  let undo = mock('./db.mjs', partial({ query: () => 'first' }), { imports: true });
  deepEqual(await get(), ['first', 'closed']); const { state } = await import('./app.mjs'); undo();
  undo = mock('./db.mjs', { query: () => 'second', close() {} }, { imports: true });
  deepEqual([await get(), (await import('./db.mjs')).query()], [['second', undefined], 'second']); undo();
  deepEqual(await get(), ['real', 'closed']); equal((await import('./app.mjs')).state, state); equal(expropriate('./app.mjs').hidden, 1);
  mock('ghost', virtual({ a: 1 }), { imports: true, allowUnused: true }); mock('os', missing(), { imports: true });
  equal((await import('ghost')).a, 1); await rejects(import('node:os'), { code: 'ERR_MODULE_NOT_FOUND' });
  restoreAll(); await rejects(import('ghost')); ok((await import('node:os')).EOL);
  throws(() => mock('./db.mjs', { qeury() {} }, { imports: true }), code('UNKNOWN_EXPORT'));`,
);

for (const [flag, file, head] of [
  ['--import', 'setup.mjs', `import { mock } from 'expropriate';`],
  ['--require', 'setup.cjs', `const { mock } = require('expropriate');`],
]) {
  test(`a set-up file mocks for a whole command, with ${flag}`, () => {
    const project = createProject({
      ...APP,
      [file]: `${head} mock('./db.mjs', { query: () => 'fake', close: () => 0 }, { imports: true });
        mock('**/*.css', new Proxy({}, { get: (_, name) => name }), { imports: true });`,
      'a.css': '',
      'main.mjs': `import { find } from './app.mjs'; import all, { button } from './a.css'; console.log(find(), button, all.link);`,
    });
    const { stdout, stderr } = project.pass([
      flag,
      'expropriate/register',
      flag,
      `./${file}`,
      'main.mjs',
    ]);
    assert.deepEqual([stdout, stderr], ["[ 'fake', 0 ] button link\n", '']);
  });
}

const DEFAULTS = {
  'function named() { return 1; }': true,
  'held; function held() { return 1; }': true,
  '() => 1': false,
  'function () { return 1; }': false,
  'async function* () {}': false,
  'class {}\n[0]': false,
  '{ a: Math.abs(1) }': false,
  Math: false,
};
for (const mark of ['', '// @expropriate intrusive\n']) {
  scenario(
    `the handle reaches default${mark && ', in intrusive mode'}`,
    Object.fromEntries(
      Object.keys(DEFAULTS).map((text, n) => [`m${n}.mjs`, `${mark}export default ${text}`]),
    ),
    `for (const [n, isNamed] of ${JSON.stringify(Object.values(DEFAULTS))}.entries()) {
      const m = await import('./m' + n + '.mjs'), inside = expropriate(m), real = m.default;
      equal(inside.default, real); ok(!Object.keys(inside).includes('default'));
      if (typeof real === 'function' && !isNamed) equal(real.name, 'default');
      if (isNamed || ${Boolean(mark)}) { inside.default = 'fake'; equal(m.default, 'fake'); restoreAll(); equal(m.default, real); }
      else throws(() => { inside.default = 1; }, code('READ_ONLY', /names no declaration.*intrusive/));
    }`,
    { flags: HOOK },
  );
}

scenario(
  "a barrel's name leads to the binding that it passes on",
  {
    'origin.mjs': `export const f = () => 'real', use = () => f(); const inner = 1; export { inner as outer }; export default function main() {}`,
    'middle.mjs': `export * from './origin.mjs'; export { default as main } from './origin.mjs';`,
    'index.mjs': `export * from './middle.mjs'; export { f as g } from './origin.mjs'; export { sep } from 'node:path';`,
  },
  `const index = await import('./index.mjs'), inside = expropriate(index);
  replace(index, { f: () => 'fake', outer: 2, main: 3 }); deepEqual([index.use(), index.g(), index.outer, index.main], ['fake', 'fake', 2, 3]);
  restoreAll(); inside.g = () => 'again'; equal(index.use(), 'again'); restoreAll();
  equal(inside.sep, index.sep); throws(() => { inside.sep = 1; }, code('READ_ONLY', /out of reach/)); throws(() => inside.inner, code('NO_BINDING'));
  const [copy, fresh] = [await load('./index.mjs'), await load('./index.mjs', { fresh: true })];
  throws(() => { expropriate(copy).f = 1; }, code('READ_ONLY'));
  expropriate(fresh).f = () => 'own'; deepEqual([fresh.use(), index.use()], ['own', 'real']);`,
);
