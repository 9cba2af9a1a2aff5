// What replace and meta change in an ES module, and a mock() for imports.
import { expropriate, load, missing, mock, partial, restoreAll, virtual } from 'expropriate';
import { deepEqual, equal, ok, refuses, rejectionOf, rejects } from '../check.js';
import { behaviour } from '../suite.js';
import * as shared from './fixtures/start/meta.js';

const get = (specifier) => import(/* @vite-ignore */ specifier);

behaviour('load: replace reaches what an ES module exports', async () => {
  const copy = await load('./fixtures/start/exports.js', {
    replace: { a: 0, f: 1, C: 2, D: 3, n: 4 },
  });
  const { bump } = copy;
  bump();
  deepEqual({ ...copy }, { a: 0, b: 2, f: 1, C: 2, default: 3, n: 5, bump });
});

behaviour('load: meta is for the copy alone, and not for CommonJS', async () => {
  const { env } = shared.meta;
  const { meta } = await load('./fixtures/start/meta.js', { meta: { env: { API: 'test' } } });
  deepEqual(meta.env, { API: 'test' });
  equal(meta.url, shared.meta.url);
  equal(shared.meta.env, env);
  equal(env?.API, undefined);
  await rejects(load('./fixtures/start/plain.cjs', { meta: {} }), 'BAD_OPTION', /CommonJS/);
});

const APP = './fixtures/app/app.js';
const DB = './fixtures/app/db.js';

behaviour('mock: with imports, one follows another, and what held neither stays', async () => {
  const undoFirst = mock(DB, partial({ query: () => 'first' }), { imports: true });
  const { find, state } = await get(APP);
  deepEqual(find(), ['first', 'closed']);
  undoFirst();

  const undoSecond = mock(DB, { query: () => 'second', close() {} }, { imports: true });
  deepEqual((await get(APP)).find(), ['second', undefined]);
  equal((await get(DB)).query(), 'second');
  undoSecond();

  deepEqual((await get(APP)).find(), ['real', 'closed']);
  equal((await get(APP)).state, state);
  equal(expropriate(APP).hidden, 1);
});

behaviour('mock: with imports, virtual and missing hold until restoreAll', async () => {
  mock('ghost', virtual({ a: 1 }), { imports: true, allowUnused: true });
  mock('node:dgram', missing(), { imports: true });
  equal((await get('ghost')).a, 1);
  equal((await rejectionOf(get('dgram'))).code, 'ERR_MODULE_NOT_FOUND');

  restoreAll();
  await rejectionOf(get('ghost'));
  ok((await get('dgram')).Socket);
});

behaviour('mock: with imports, a typo is refused at once', () => {
  refuses(() => mock(DB, { qeury() {} }, { imports: true }), 'UNKNOWN_EXPORT');
});
