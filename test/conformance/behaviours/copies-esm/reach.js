// How far a mock reaches below an ES module.
import { auto, load, mocksOf } from 'expropriate';
import sinon from 'sinon';
import { deepEqual, equal, rejects } from '../check.js';
import { behaviour, warns } from '../suite.js';

const fake = { query: () => 'fake' };
const mocks = { './db.cjs': fake };

behaviour('load: a package key covers every installed copy and both halves', async () => {
  const using = (packages) => load('./fixtures/installs/top.js', { deep: true, mocks: packages });
  const copy = await using({ client: auto(sinon.stub), extra: { name: 'fake' } });
  const { send } = mocksOf(copy).client;
  send.returns('fake');

  deepEqual(copy.run(), ['fake', 'fake', 'fake', 'fake']);
  equal(send.callCount, 3);
  await rejects(using({ absent: {} }), 'UNRESOLVED');
});

const FORMS = {
  createRequire: ['./create-require.js', './create-require.js'],
  'a renamed require': ['./renamed-require.cjs', './renamed-require.js'],
  'module.require': ['./module-require.cjs', './module-require.js'],
  'new Function in an ES module': ['./new-function.js', './new-function.js'],
  'new Function in CommonJS': ['./new-function.cjs', './new-function-in-commonjs.js'],
  'a direct eval': ['./direct-eval.cjs', './direct-eval.js'],
};

for (const [form, [file, importer]] of Object.entries(FORMS)) {
  behaviour(`load: mocks hold, directly and deep, for ${form}`, async () => {
    const direct = await load(`./fixtures/forms/${file}`, { mocks });
    equal(await direct.run(), 'fake');

    const deep = await load(`./fixtures/forms/above/${importer}`, {
      deep: true,
      mocks: { '../db.cjs': fake },
    });
    equal(await deep.run(), 'fake');

    const plain = await load(`./fixtures/forms/${file}`);
    equal(await plain.run(), 'real');
  });
}

behaviour('load: deep warns of a data: URL, which it cannot see through', async () => {
  await load('./fixtures/reach/data-url.js', { mocks, deep: true });
  warns(/OPAQUE_MODULE.*data:/);
});

behaviour('load: deep refuses a project file that does not parse', async () => {
  const loading = load('./fixtures/reach/broken-user.js', { mocks, deep: true });
  await rejects(loading, 'CANNOT_COPY', /broken\.mjs/);
});

behaviour('load: a failed import() leaves the mocks in place for its fallback', async () => {
  for (let turn = 0; turn < 10; turn++) {
    const copy = await load('./fixtures/reach/fallback.js', { mocks, deep: true });
    equal(await copy.run(), 'fake');
  }
});
