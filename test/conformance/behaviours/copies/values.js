// Every kind of value, in every place that takes a mock. Each gives 'fake', or is refused with an
// error that names the helper.
import {
  auto,
  lazy,
  load,
  loadSync,
  missing,
  mock,
  partial,
  redirect,
  replaceImports,
  restoreAll,
  virtual,
} from 'expropriate';
import { deepEqual, equal, match, rejectionOf, rejects } from '../check.js';
import { clone } from '../clone.js';
import { isEsm } from '../set-up.js';
import { behaviour, warns } from '../suite.js';
import realApi from './fixtures/values/api.cjs';
import * as byName from './fixtures/values/by-name.js';
import makeApi from './fixtures/values/make-api.cjs';
import * as named from './fixtures/values/named.js';
import * as whole from './fixtures/values/whole.js';
import requires from './fixtures/later.cjs';

const get = async (specifier) =>
  isEsm ? import(/* @vite-ignore */ specifier) : require(specifier);

const fake = () => 'fake';
const stubs = auto(() => fake);
const callable = () => Object.assign(() => 'fake', { get: fake });

class Private {
  #answer = 'fake';
  get() {
    return this.#answer;
  }
}

class Client {
  static get() {
    return 'fake';
  }
  run() {
    return 'fake';
  }
}

const answers = (api) => equal(api.get(), 'fake');

function keepsTheRest(api) {
  answers(api);
  equal(api.kept, 'kept');
}

/** `check` is given what the importer got. With `needsLoader`, the value stands only for a whole module. */
const KINDS = {
  object: { value: { get: fake }, check: answers },
  'function with statics': {
    value: callable(),
    check(api) {
      equal(api(), 'fake');
      answers(api);
    },
  },
  class: {
    value: Client,
    check(Api) {
      equal(new Api().run(), 'fake');
      answers(Api);
    },
  },
  'instance with #private': { value: new Private(), check: answers },
  Map: { value: new Map([['key', 'fake']]), check: (api) => equal(api.get('key'), 'fake') },
  Proxy: {
    value: new Proxy({}, { get: (_, name) => (name === 'get' ? fake : undefined) }),
    check: answers,
  },
  getters: {
    value: {
      get get() {
        return fake;
      },
    },
    check: answers,
  },
  JSON: {
    value: JSON.parse('{ "kept": ["fake"] }'),
    check: (api) => deepEqual(clone(api.kept), ['fake']),
  },
  partial: {
    value: partial({ get: fake }),
    check(api) {
      equal(api(), 'real');
      keepsTheRest(api);
    },
  },
  'partial of a function': {
    value: partial(callable()),
    check(api) {
      equal(api(), 'fake');
      keepsTheRest(api);
    },
  },
  'partial of an instance': { value: partial(new Private()), check: keepsTheRest },
  auto: {
    value: stubs,
    check(api) {
      equal(api(), 'fake');
      answers(api.inner);
      keepsTheRest(api);
    },
  },
  lazy: { value: lazy(() => ({ get: fake })), check: answers },
  'partial in partial': {
    value: partial({ inner: partial({ get: fake }) }),
    check(api) {
      equal(api.get(), 'real');
      keepsTheRest(api.inner);
    },
  },
  'auto in partial': {
    value: partial({ inner: stubs }),
    check(api) {
      equal(api.get(), 'real');
      answers(api.inner);
    },
  },
  'partial in an object': {
    value: { inner: partial({ get: fake }) },
    check: (api) => keepsTheRest(api.inner),
  },
  'partial in lazy': { value: lazy(() => partial({ get: fake })), check: keepsTheRest },
  virtual: { value: virtual({ get: fake }), check: answers, needsLoader: true },
  redirect: { value: redirect('./fixtures/values/other.cjs'), check: answers, needsLoader: true },
  missing: { value: missing(), needsLoader: true },
};

function inPlace(module, mocks) {
  replaceImports(module, mocks);
  return module;
}

/** `put` gives the importer, with the value in place. */
const PLACES = {
  'load: as a mock': {
    hasLoader: true,
    put: (value) => load('./fixtures/values/whole.js', { mocks: { './api.cjs': value } }),
  },
  'load: as a deep mock': {
    hasLoader: true,
    put: (value) => load('./fixtures/values/top.js', { deep: true, mocks: { './api.cjs': value } }),
  },
  'mock: for a load': {
    hasLoader: true,
    put(value) {
      mock('./fixtures/values/api.cjs', value);
      return load('./fixtures/values/top.js');
    },
  },
  'mock: for a later load by the host': {
    hasLoader: true,
    refusesLazy: isEsm,
    put(value) {
      mock('./fixtures/values--later/api.cjs', value, { imports: isEsm, allowUnused: isEsm });
      return get('./fixtures/values--later/whole.js');
    },
  },
  ...(!isEsm && {
    'load: as a mock for loadSync': {
      hasLoader: true,
      put: (value) => loadSync('./fixtures/values/whole.js', { mocks: { './api.cjs': value } }),
    },
  }),
  'load: under a name': {
    put: (value) =>
      load('./fixtures/values/by-name.js', { mocks: { './named.js': { api: value } } }),
  },
  'load: as a global': {
    put: (value) => load('./fixtures/values/global.js', { globals: { api: value } }),
  },
  'replaceImports: as a module': { put: (value) => inPlace(whole, { './api.cjs': value }) },
  'replaceImports: under a name': {
    put: (value) => inPlace(byName, { './named.js': { api: value } }),
  },
};

async function checkCell(kind, place) {
  const { value, check, needsLoader } = KINDS[kind];
  const { put, hasLoader, refusesLazy } = PLACES[place];
  const use = async () => {
    const importer = await put(value);
    const api = importer.read();
    check(api);
  };

  if (needsLoader && !hasLoader) {
    return rejects(use(), 'BAD_ARGUMENT', new RegExp(`^${kind}\\(\\)`));
  }
  if (refusesLazy && kind.includes('lazy')) return rejects(use(), 'BAD_ARGUMENT', /^lazy\(\)/);
  if (kind === 'missing') return match((await rejectionOf(use())).code, /MODULE_NOT_FOUND/);

  // Whether the real module must run is settled before a lazy factory under a name is called.
  if (kind === 'partial in lazy' && place === 'load: under a name') {
    return match((await rejectionOf(use())).message, /^partial\(\) cannot/);
  }
  // In place, an object replaces name by name, and the module has no import of a Map's other methods.
  if (kind === 'Map' && place === 'replaceImports: as a module') return rejects(use(), 'NO_IMPORT');
  return use();
}

function checkAllIsReal() {
  const required = ['./values/api.cjs', './values--later/api.cjs'].map(requires.later);
  for (const api of [realApi, ...required, named.api, globalThis.api]) {
    equal(api.get(), 'real');
    equal(api.inner.get(), 'real');
    equal(api.kept, 'kept');
  }
}

for (const place of Object.keys(PLACES)) {
  behaviour(`${place}, every kind of value works or is refused`, async () => {
    globalThis.api = makeApi();
    const failures = [];
    for (const kind of Object.keys(KINDS)) {
      await checkCell(kind, place).catch((error) => failures.push(`${kind}: ${error.message}`));
      restoreAll();
      checkAllIsReal();
    }
    delete globalThis.api;
    if (failures.length > 0) throw new Error(failures.join('\n'));

    // An import by name reads a getter once, and with `imports` any importer may be one.
    if (PLACES[place].refusesLazy) warns(/GETTER_READ_ONCE: the mock '\S*values--later\/api.cjs'/);
  });
}
