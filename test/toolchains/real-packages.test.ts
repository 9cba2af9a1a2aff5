// No replaced function of a real package runs. Each call is aimed at a temporary file or at the
// script's own loopback server, which counts what arrives.
import { FORMATS, scenario } from '../support/scenario';

const PACKAGES = {
  axios: [
    `partial({ get: fake })`,
    `await all(() => api.get(url, { proxy: false }), () => api.default?.get(url, { proxy: false }))`,
  ],
  'axios, called': [
    `partial(Object.assign(() => 'fake', { get: fake }))`,
    `await all(() => api(url, { proxy: false }), () => api.get(url, { proxy: false }))`,
  ],
  pg: [
    `partial({ Client: class { connect = fake; } })`,
    `await all(() => new api.Client(at).connect(), () => new named.Client(at).connect())`,
  ],
  'pg, a method of its class': [
    `partial({ Client: partial({ prototype: partial({ connect: fake }) }) })`,
    `await all(() => new api.Client(at).connect(), () => new named.Client(at).connect())`,
  ],
  ioredis: [
    `partial({ default: class { ping = fake; } })`,
    `await all(() => new api(at).ping(), () => new named.Redis(at).ping(), () => new named.default(at).ping())`,
  ],
  'ioredis, by its other name': [
    `partial({ Redis: class { ping = fake; } })`,
    `await all(() => new api(at).ping(), () => new named.Redis(at).ping(), () => new named.default(at).ping())`,
  ],
  'axios, on its default': [
    `partial({ default: partial({ get: fake }) })`,
    `await all(() => api.get(url, { proxy: false }), () => named.default.get(url, { proxy: false }))`,
  ],
  express: [
    `partial({ static: fake })`,
    `await all(() => api.static('.'), () => named.static('.'))`,
  ],
  'express, as the default': [`partial({ default: fake })`, `await all(() => api())`],
  dayjs: [`partial({ default: fake })`, `await all(() => api(0))`],
  'lodash-es': [
    `partial({ attempt: fake })`,
    `await all(() => (api.default ?? api).attempt(touch), () => named.attempt(touch))`,
  ],
  'node:fs': [
    `partial({ rmSync: fake, promises: partial({ rm: fake }) })`,
    `await all(() => api.rmSync('keep.txt'), () => named.rmSync('keep.txt'), () => api.promises.rm('keep.txt'), () => named.promises.rm('keep.txt'))`,
  ],
  'node:child_process': [
    `partial({ execSync: fake })`,
    `await all(() => api.execSync('echo > touched.txt'), () => named.execSync('echo > touched.txt'))`,
  ],
};

for (const { format, file, exporting } of FORMATS) {
  for (const [title, [replaced, calls]] of Object.entries(PACKAGES)) {
    const [name] = title.split(',');
    const head =
      format === 'module'
        ? `import api, * as named from '${name}';`
        : `const api = require('${name}'), named = api;`;
    scenario(
      `${format}: partial and auto(sinon.stub) of ${title}`,
      { [file]: `${head} ${exporting('api, named')}`, 'keep.txt': '' },
      `const fs = require('node:fs'), fake = () => 'fake', touch = () => fs.writeFileSync('touched.txt', '');
      let arrived = 0;
      const server = require('node:net').createServer((socket) => { arrived++; socket.destroy(); }).listen(0, '127.0.0.1');
      await require('node:events').once(server, 'listening');
      const at = { host: '127.0.0.1', port: server.address().port }, url = 'http://127.0.0.1:' + at.port;
      const all = (...calls) => Promise.all(calls.map((call) => call()));
      for (const [value, expected] of [[${replaced}, 'fake'], [auto(require('sinon').stub), undefined]]) {
        const { api, named } = await load('./${file}', { mocks: { '${name}': value } });
        const results = ${calls};
        deepEqual(results, results.map(() => expected));
      }
      server.close();
      deepEqual([arrived, fs.existsSync('keep.txt'), fs.existsSync('touched.txt')], [0, true, false]);`,
      {
        packages: ['sinon', ...(name.startsWith('node:') ? [] : [name])],
        env: { NODE_NO_WARNINGS: '1' },
      },
    );
  }
}

for (const { format, file, exporting, importing, get } of FORMATS) {
  scenario(
    `${format}: memfs stands for fs in each way, and no real file is written`,
    {
      [file]: `// @expropriate intrusive
        ${importing('writeFileSync', 'node:fs')} ${importing('writeFile', 'node:fs/promises')}
        const save = (path) => (writeFileSync(path + '.a', 'a'), writeFile(path + '.b', 'b'));
        ${exporting('save')}`,
    },
    `const { fs, vol } = require('memfs'), path = process.cwd() + '/note';
    const mocks = { 'node:fs': fs, 'node:fs/promises': fs.promises };
    const ways = [
      () => load('./${file}', { mocks }),
      () => (Object.entries(mocks).forEach(([key, value]) => mock(key, value)), load('./${file}')),
      async () => { const m = ${get()}; replaceImports(m, mocks); return m; },
    ];
    for (const way of ways) {
      vol.reset(); vol.mkdirSync(process.cwd(), { recursive: true });
      await (await way()).save(path); restoreAll();
      deepEqual(vol.toJSON(), { [path + '.a']: 'a', [path + '.b']: 'b' });
    }
    deepEqual(require('node:fs').readdirSync('.').filter((name) => name.startsWith('note')), []);`,
    { packages: ['memfs'] },
  );
}

scenario(
  'dayjs and its plugin are copied together, so each deep load has a dayjs that works',
  {
    'm.mjs': `import dayjs from 'dayjs'; import utc from 'dayjs/plugin/utc.js'; dayjs.extend(utc);
      export const today = () => dayjs.utc().format('YYYY-MM-DD');`,
  },
  `class Epoch extends Date { constructor(...given) { super(...(given.length > 0 ? given : [0])); } }
  for (const turn of [1, 2]) {
    equal((await load('./m.mjs', { deep: true, globals: { Date: Epoch } })).today(), '1970-01-01', turn);
  }`,
  { packages: ['dayjs'] },
);
