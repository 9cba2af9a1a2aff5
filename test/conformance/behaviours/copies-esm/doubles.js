// What partial, auto and plain values give in place of an ES module.
import { auto, load, loadSync, mocksOf, partial } from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour, warns } from '../suite.js';

const fake = () => 'fake';
const dbMocks = { './db.mjs': partial({ query: fake, only: fake }) };

behaviour(
  'load: partial replaces a name on the default too, and under its other names',
  async () => {
    const copy = await load('./fixtures/doubles/db-user.js', { mocks: dbMocks });
    deepEqual(copy.run(), ['fake', 'fake', 'fake', 'fake', 'kept']);

    mocksOf(copy)['./db.mjs'].query = () => 'later';
    deepEqual(copy.run().slice(0, 2), ['later', 'later']);
  },
);

behaviour('load: partial replaces a name on the default of a required ES module', () => {
  equal(loadSync('./fixtures/doubles/db-user.cjs', { mocks: dbMocks }).run(), 'fake');
});

behaviour('load: a live binding stays live, and says why it cannot be written', async () => {
  for (const [value, expected] of [
    [partial({}), 1],
    [auto((real) => real), 2],
  ]) {
    const copy = await load('./fixtures/doubles/live-user.js', { mocks: { './live.js': value } });
    equal(copy.next(), expected);
    refuses(() => (mocksOf(copy)['./live.js'].n = 5), 'READ_ONLY', /live binding/);
  }
});

behaviour('load: a getter on a mock warns where an import reads it once', async () => {
  const value = {
    get level() {
      return 1;
    },
  };
  const copy = await load('./fixtures/doubles/level-user.js', { mocks: { './level.js': value } });
  equal(copy.level, 1);
  warns(/GETTER_READ_ONCE.*'level'/);
});

behaviour('load: a Proxy is asked for each name that the importer needs', async () => {
  const echo = new Proxy({}, { get: (_, name) => name });
  const copy = await load('./fixtures/doubles/style-user.js', { mocks: { './style.css': echo } });
  deepEqual(copy.seen, ['z', 'a', 'b', 'c', 'd']);
});
