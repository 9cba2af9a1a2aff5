// What only a source with `export *` has. A compiler to CommonJS copies names there, one by one.
import { auto, load, partial } from 'expropriate';
import { equal } from '../check.js';
import { behaviour } from '../suite.js';

const fake = () => 'fake';

behaviour(
  'load: partial and auto of a barrel in a cycle keep the names that come late',
  async () => {
    const using = (value) =>
      load('./fixtures/ring-user.js', { deep: true, mocks: { './ring.js': value } });
    equal((await using(partial({ first: fake }))).run(), 'fake second');
    equal((await using(auto((real) => real))).run(), 'first second second');
  },
);

behaviour('load: an instance and a Proxy give their methods to export * and import()', async () => {
  class Fake {
    second() {
      return 'fake';
    }
  }
  const proxy = new Proxy({}, { get: (_, name) => (name === 'second' ? fake : undefined) });

  for (const value of [new Fake(), proxy]) {
    const mocks = { './ring-second.js': value };
    const { run } = await load('./fixtures/ring-user.js', { deep: true, mocks });
    equal(run(), 'first fake fake');

    const { later } = await load('./fixtures/ring-late-user.js', { mocks });
    equal(await later(), 'fake');
  }
});
