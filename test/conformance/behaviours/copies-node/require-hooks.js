// Copies and mocks beside other users of Node's CommonJS loader.
import fs from 'node:fs';
import Module, { createRequire } from 'node:module';
import { load, loadSync, mock, partial } from 'expropriate';
import { deepEqual, equal, errorOf, notEqual, ok, refuses } from '../check.js';
import { behaviour } from '../suite.js';

const require = createRequire(import.meta.url);

async function withHook(extension, hook, action) {
  require.extensions[extension] = hook;
  try {
    await action();
  } finally {
    delete require.extensions[extension];
  }
}

behaviour('mock: it answers a require from a file that is not on disk', () => {
  class Client {}
  const client = new Client();
  mock('./fixtures/hooks/dep.cjs', client);
  equal(createRequire(new URL('./absent.js', import.meta.url))('./fixtures/hooks/dep.cjs'), client);
});

behaviour(
  'mock: a wrapper around ours stays when it ends, and a later one still works',
  ({ spyOn }) => {
    const dep = './fixtures/hooks/dep.cjs';
    const requireElsewhere = createRequire(new URL('./absent.js', import.meta.url));
    const undo = mock(dep, 'first', { allowUnused: true });
    const wrapper = spyOn(Module, '_load', Module._load);
    try {
      undo();
      equal(requireElsewhere(dep), 'real');
      ok(wrapper.callCount() > 0);

      mock(dep, 'second');
      equal(requireElsewhere(dep), 'second');
    } finally {
      wrapper.restore();
    }
  },
);

behaviour(
  'load: partial lists the names of a file that a require hook compiles to CommonJS',
  () => {
    const compiled = fs.readFileSync(
      require.resolve('./fixtures/hooks/compiled.by-tsc.cjs'),
      'utf8',
    );
    const compile = (module, file) => module._compile(compiled, file);
    return withHook('.cjs', compile, async () => {
      const mocks = { './written-as-esm.cjs': partial({ a: 5 }) };
      const copy = await load('./fixtures/hooks/barrel.js', { fresh: true, mocks });
      deepEqual({ ...copy }, { a: 5, b: 2 });
    });
  },
);

behaviour('load: data that a require hook makes stays shared, and has no names to replace', () => {
  const data = './fixtures/hooks/a.data';
  const read = (module) => (module.exports = {});
  return withHook('.data', read, () => {
    const copy = loadSync('./fixtures/hooks/data-user.cjs', { deep: true, mocks: { os: {} } });
    equal(copy.a, require(data));
    notEqual(loadSync(data), copy.a);

    const replacing = () => loadSync(data, { replace: { a: 1 }, globals: { b: 1 } });
    refuses(replacing, 'OUT_OF_REACH', /not JavaScript source/);
  });
});

behaviour('load: where only a require hook can read a file, a mention of a global is a use', () => {
  const compile = (module, file) => module._compile('exports.n = VERSION;', file);
  return withHook('.odd', compile, () => {
    equal(loadSync('./fixtures/hooks/version.odd', { globals: { VERSION: 1 } }).n, 1);
  });
});

behaviour('load: with source maps on, a copy that has one reports its own syntax error', () => {
  process.setSourceMapsEnabled(true);
  try {
    ok(errorOf(() => loadSync('../../unreadable/mapped.cjs')) instanceof SyntaxError);
  } finally {
    process.setSourceMapsEnabled(false);
  }
});

behaviour(
  'load: its copies leave the import() in a new Function to the shared instance',
  async () => {
    const file = './fixtures/made-from-text.cjs';
    for (let count = 0; count < 3; count++) loadSync(file);
    equal((await require(file).open('./made-from-text.cjs')).default, require(file));
  },
);
