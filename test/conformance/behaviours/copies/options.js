import { expropriate, load, partial } from 'expropriate';
import { deepEqual, equal, rejects } from '../check.js';
import { behaviour } from '../suite.js';
import * as shared from './fixtures/service.js';

const SERVICE = './fixtures/service.js';
const mocks = { './store.js': { query: () => 'fake', close() {} } };
const globals = { Date: { now: () => 7 } };

behaviour(
  'load: a mock reaches the module itself, and the shared instance stays real',
  async () => {
    const copy = await load(SERVICE, { mocks });
    deepEqual(copy.list(), ['fake', 'real']);
    deepEqual(shared.list(), ['real', 'real']);
  },
);

behaviour('load: what is not copied is the instance that the test imports', async () => {
  const copy = await load(SERVICE, { mocks, deep: true });
  equal(copy.state(), shared.state());
});

behaviour('load: deep reaches the dependencies of dependencies', async () => {
  deepEqual((await load(SERVICE, { mocks, deep: true })).list(), ['fake', 'fake']);
});

behaviour('load: copies that are made at once keep their own mocks and handles', async () => {
  const answering = (answer) =>
    load(SERVICE, { deep: true, mocks: { './store.js': partial({ query: () => answer }) } });
  const [first, second] = await Promise.all([answering(1), answering(2)]);
  expropriate(second).LIMIT = 2;
  deepEqual([first.list(), first.limit()], [[1, 1], 10]);
  deepEqual([second.list(), second.limit()], [[2, 2], 2]);
});

behaviour('load: globals are shadowed in the copy alone, or with deep below it too', async () => {
  const [own, below] = (await load(SERVICE, { globals })).times();
  deepEqual([own, below > 7, Date.now() > 7], [7, true, true]);
  deepEqual((await load(SERVICE, { globals, deep: true })).times(), [7, 7]);
});

behaviour('load: replace keeps the work of a script from running', async () => {
  class Job {
    kind = 'fake';
  }
  const replace = { main() {}, client: { host: 'fake' }, port: 2, Job };
  const copy = await load('./fixtures/script.js', { replace });
  deepEqual([copy.log, copy.describe()], [[], ['fake', 2, 'real', 'fake']]);
  deepEqual((await load('./fixtures/script.js')).log, ['connect', 'main']);
});

behaviour('load: a name in replace that the module lacks is an error', () =>
  rejects(load('./fixtures/script.js', { replace: { mian() {} } }), 'NO_BINDING', /main/),
);

behaviour('load: fresh makes every project module again', async () => {
  const copy = await load(SERVICE, { fresh: true });
  equal(copy.state() === shared.state(), false);
});

behaviour('load: strict refuses a dependency that is neither mocked nor allowed', async () => {
  await rejects(load(SERVICE, { mocks, strict: true, allow: ['./repo.js'] }), 'UNMOCKED', /state/);
  const copy = await load(SERVICE, { mocks, strict: true, allow: ['./repo.js', './state.js'] });
  deepEqual(copy.list(), ['fake', 'real']);
});

behaviour('load: verify compares a mock with the real module', async () => {
  const wrong = { './store.js': { query: 'no function', close() {} } };
  await rejects(load(SERVICE, { mocks: wrong, verify: true }), 'MOCK_MISMATCH', /query/);
  deepEqual((await load(SERVICE, { mocks, verify: true })).list(), ['fake', 'real']);
});

behaviour('load: a key that nothing uses, or that does not resolve, is an error', async () => {
  await rejects(load(SERVICE, { mocks: { './script.js': {} } }), 'UNUSED_MOCK');
  await rejects(load(SERVICE, { mocks: { './nowhere.js': {} } }), 'UNRESOLVED');
});

behaviour('load: the handle of a copy writes to that copy alone', async () => {
  const copy = await load(SERVICE, { mocks });
  expropriate(copy).LIMIT = 1;
  expropriate(copy).query = () => 'written';
  expropriate(SERVICE).LIMIT = 2;
  deepEqual([copy.limit(), copy.list()[0], shared.limit()], [1, 'written', 2]);
});

behaviour('load: deep reaches into an installed package', async () => {
  const fs = partial({ readFileSync: () => 'fake' });
  const copy = await load('./fixtures/reader.js', { deep: true, mocks: { 'node:fs': fs } });
  equal(copy.read(), 'fake');
});
