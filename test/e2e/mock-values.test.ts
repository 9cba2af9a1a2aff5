// Every kind of value, in every place that takes a mock, in both formats. A cell gives the result
// that its row names, or is refused with an error that names the helper.
import { FORMATS, scenario } from '../support/scenario';

const KINDS = `
  const real = () => 'REAL', fake = () => 'fake', stubs = auto(() => fake);
  class Private { #answer = 'fake'; get() { return this.#answer; } }
  const keep = (api) => api.kept;
  const ROWS = {
    object: [{ get: fake }, (api) => api.get()],
    'function with statics': [Object.assign(() => 'fake', { get: fake }), (api) => api() === 'fake' && api.get()],
    class: [class { static get() { return 'fake'; } run() { return 'fake'; } }, (Api) => new Api().run() === 'fake' && Api.get()],
    'instance with #private': [new Private(), (api) => api.get()],
    Map: [new Map([['key', 'fake']]), (api) => api.get('key')],
    Proxy: [new Proxy({}, { get: (_, name) => (name === 'get' ? fake : undefined) }), (api) => api.get()],
    getters: [{ get get() { return fake; } }, (api) => api.get()],
    JSON: [JSON.parse('{ "kept": ["fake"] }'), (api) => structuredClone(api.kept)[0]],
    partial: [partial({ get: fake }), (api) => keep(api) === 'kept' && api() === 'REAL' && api.get()],
    'partial of a function': [partial(Object.assign(() => 'fake', { get: fake })), (api) => keep(api) === 'kept' && api() === 'fake' && api.get()],
    'partial of an instance': [partial(new Private()), (api) => keep(api) === 'kept' && api.get()],
    auto: [stubs, (api) => keep(api) === 'kept' && api() === 'fake' && api.inner.get() === 'fake' && api.get()],
    lazy: [lazy(() => ({ get: fake })), (api) => api.get()],
    'partial in partial': [partial({ inner: partial({ get: fake }) }), (api) => keep(api.inner) === 'kept' && api.get() === 'REAL' && api.inner.get()],
    'auto in partial': [partial({ inner: stubs }), (api) => api.get() === 'REAL' && api.inner.get()],
    'partial in an object': [{ inner: partial({ get: fake }) }, (api) => keep(api.inner) === 'kept' && api.inner.get()],
    'partial in lazy': [lazy(() => partial({ get: fake })), (api) => keep(api) === 'kept' && api.get()],
    virtual: [virtual({ get: fake }), (api) => api.get(), 'a loader'],
    redirect: [redirect('./other.cjs'), (api) => api.get(), 'a loader'],
    missing: [missing(), undefined, 'a loader'],
  };`;

const API = `Object.assign(function api() { return 'REAL'; }, { get: () => 'REAL', kept: 'kept', inner: { get: () => 'REAL', kept: 'kept' } })`;

for (const { format, file, ext, exporting, importing, get } of FORMATS) {
  const isEsm = format === 'module';
  const whole = isEsm ? `import api from './api.cjs';` : `const api = require('./api.cjs');`;
  scenario(
    `${format}: every kind of value in every place`,
    {
      'api.cjs': `module.exports = ${API};`,
      'other.cjs': `exports.get = () => 'fake';`,
      [`named.${ext}`]: `const api = ${API}; ${exporting('api')}`,
      [file]: `// @expropriate intrusive\n${whole} const read = () => api; ${exporting('read')}`,
      [`top.${ext}`]: `${importing('read', `./${file}`)} ${exporting('read')}`,
      [`by-name.${ext}`]: `// @expropriate intrusive\n${importing('api', `./named.${ext}`)} const read = () => api; ${exporting('read')}`,
      [`global.${ext}`]: `const read = () => api; ${exporting('read')}`,
    },
    `${KINDS} globalThis.api = ${API}; const M = './${file}', API = './api.cjs'; let turn = 0;
    const inPlace = (m, mocks) => (replaceImports(m, mocks), m);
    const PLACES = {
      load: [true, (value) => load(M, { mocks: { [API]: value } })],
      'deep load': [true, (value) => load('./top.${ext}', { deep: true, mocks: { [API]: value } })],
      'mock and load': [true, (value) => (mock(API, value), load('./top.${ext}'))],
      ${
        isEsm
          ? `'mock and import': [true, (value) => (mock(API, value, { imports: true, allowUnused: true }), import(M + '?' + turn++))],`
          : `loadSync: [true, (value) => loadSync(M, { mocks: { [API]: value } })],
      'mock and require': [true, (value) => (delete require.cache[require.resolve(M)], mock(API, value), require(M))],`
      }
      'under a name': [false, (value) => load('./by-name.${ext}', { mocks: { './named.${ext}': { api: value } } })],
      globals: [false, (value) => load('./global.${ext}', { globals: { api: value } })],
      replaceImports: [false, async (value) => inPlace(${get()}, { [API]: value })],
      'replaceImports, under a name': [false, async (value) => inPlace(${get(`./by-name.${ext}`)}, { './named.${ext}': { api: value } })],
    };
    for (const [kind, [value, use, needs]] of Object.entries(ROWS)) {
      for (const [place, [isLoader, put]] of Object.entries(PLACES)) {
        const cell = await (async () => use((await put(value)).read()))().catch((error) => error);
        restoreAll();
        const label = kind + ' in ' + place + ': ' + (cell?.stack ?? cell);
        const isRefused = (needs && !isLoader) || (place === 'mock and import' && kind.includes('lazy'));
        if (isRefused) ok(cell.code === 'ERR_EXPROPRIATE_BAD_ARGUMENT' && cell.message.startsWith(kind.split(' ').at(-1) + '()'), label);
        // Whether the real module must run is settled before a lazy factory under a name is called.
        else if (kind === 'partial in lazy' && place === 'under a name') match(cell.message, /^partial\\(\\) cannot/, label);
        else if (kind === 'missing') match(String(cell.code), /MODULE_NOT_FOUND/, label);
        // In place, an object replaces name by name, and the module has no import of a Map's other methods.
        else if (kind === 'Map' && place === 'replaceImports') equal(cell.code, 'ERR_EXPROPRIATE_NO_IMPORT', label);
        else equal(cell, 'fake', label);
        for (const each of [require(API), api, ${get(`./named.${ext}`)}.api]) deepEqual([each.get(), each.inner.get(), each.kept], ['REAL', 'REAL', 'kept'], label);
      }
    }`,
    // An import by name reads a getter once, and with imports: true any importer may be one.
    { warnings: isEsm ? [/GETTER_READ_ONCE: the mock '.\/api.cjs'/] : [] },
  );
}
