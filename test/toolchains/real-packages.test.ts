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
  express: [
    `partial({ static: fake })`,
    `await all(() => api.static('.'), () => named.static('.'))`,
  ],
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
