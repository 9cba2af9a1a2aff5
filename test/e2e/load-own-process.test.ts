// The cases of `load` and `mock` that need a Node process to themselves: a flag, a second loader, a
// stub on what the test runner uses, or an exit. All others are in test/conformance/behaviours.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { test } from 'node:test';
import { createProject, environment, HOOK, NODE, node } from '../support/project';
import { FORMATS, scenario } from '../support/scenario';

const DB = { 'db.cjs': `exports.query = () => 'REAL';` };
const FAKE = `const mocks = { './db.cjs': { query: () => 'fake' } };`;
const QUIET = ['--no-deprecation', '--disable-warning=ExperimentalWarning', ...HOOK];

for (const { format, file, ext, exporting, importing } of FORMATS) {
  scenario(
    `${format}: stubs on fs, JSON and Object do not break loading`,
    {
      [`db.${ext}`]: `const query = () => 'real'; ${exporting('query')}`,
      [file]: `${importing('query', `./db.${ext}`)}
        let count = 0; const bump = () => ++count, run = () => query(); ${exporting('run, bump')}`,
    },
    `const fs = require('node:fs');
    const STUBBED = [
      [fs, ['readFileSync']],
      [JSON, ['parse', 'stringify']],
      [Object, ['keys', 'entries', 'values', 'assign', 'create', 'defineProperty', 'hasOwn', 'getOwnPropertyNames']],
    ];
    const undos = STUBBED.flatMap(([holder, names]) => names.map((name) => {
      const real = holder[name];
      holder[name] = () => { throw new Error('stub of ' + name); };
      return () => (holder[name] = real);
    }));

    let seen, failure;
    try {
      const copy = await load('./${file}', { mocks: { './db.${ext}': { query: () => 'fake' } } });
      replace(copy, { count: 5 });
      seen = [copy.run(), copy.bump(), (await load('./${file}')).run()];
      JSON.parse('1');
    } catch (error) {
      failure = error;
    } finally {
      undos.forEach((undo) => undo());
    }
    equal(failure.message, 'stub of parse', failure.stack);
    deepEqual(seen, ['fake', 6, 'real']);`,
  );

  test(`${format}: editing a file that is only copied restarts node --watch`, async (t) => {
    const text = (v) => `const v = ${v}; ${exporting('v')}`;
    const project = createProject({
      [file]: text(1),
      'main.mjs': `import { load } from 'expropriate'; console.log('saw', (await load('./m.${ext}')).v);`,
    });
    const child = spawn(NODE, ['-r', 'expropriate/register', '--watch', 'main.mjs'], {
      cwd: project.dir,
      env: environment(),
      timeout: 30_000,
    });
    let [printed, editing] = [''];
    t.after(() => (child.kill(), clearInterval(editing)));
    for await (const chunk of child.stdout) {
      printed += chunk;
      if (printed.includes('saw 2')) break;
      if (printed.includes('saw 1')) {
        editing ??= setInterval(() => project.write({ [file]: text(2) }), 1500);
      }
    }
    assert.match(printed, /saw 1[^]*saw 2/);
  });
}

scenario(
  'a mock() that nothing uses warns at exit',
  DB,
  `mock('./db.cjs', {}); mock('os', {}, { allowUnused: true });`,
  {
    warnings: [/UNUSED_MOCK: mock\('\.\/db\.cjs'\)/],
  },
);

scenario(
  'copies work with --no-experimental-require-module',
  {
    ...DB,
    'm.mjs': `export { query } from './db.cjs';`,
    'm.cjs': `exports.get = () => import('./db.cjs');`,
  },
  `${FAKE} equal((await loadSync('./m.cjs', { mocks }).get()).query(), 'fake'); equal((await load('./m.mjs', { mocks })).query(), 'fake');`,
  { flags: ['--no-experimental-require-module', ...HOOK] },
);

scenario(
  'another loader reads and sets the import attributes of a copy',
  {
    'register.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
    'hooks.mjs': `export async function resolve(specifier, context, next) {
        const found = await next(specifier, context);
        if (context.importAttributes?.type === 'words') return { ...found, format: 'words' };
        return found.url.endsWith('.json') ? { ...found, importAttributes: { type: 'json' } } : found;
      }
      export const load = (url, context, next) => context.format === 'words' ? { format: 'module', shortCircuit: true, source: 'export default "hello"' } : next(url, context);`,
    'm.mjs': `import data from './data.json'; import note from './note.txt' with { type: 'words' }; export const seen = [data.n, note];`,
    'data.json': { n: 1 },
    'note.txt': '',
  },
  `deepEqual((await load('./m.mjs')).seen, [1, 'hello']);`,
  { flags: ['--import', './register.mjs', ...QUIET] },
);

scenario(
  'a load with no preload does not pass a stub on to named imports',
  { 'm.mjs': '' },
  `import os, { hostname } from 'node:os'; const real = hostname;
  os.hostname = () => 'stub'; await load('./m.mjs'); os.hostname = real; equal(hostname, real);`,
  { flags: [] },
);

scenario(
  'a Node that cannot strip types for a copy says so',
  {
    'm.mts': 'export const a: number = 1;',
    'old.cjs': `delete require('node:module').stripTypeScriptTypes;`,
  },
  `await rejects(load('./m.mts'), code('CANNOT_COPY', /22\\.13/));`,
  {
    flags: ['-r', './old.cjs', ...QUIET],
    skip: !node.stripsTypes && 'this Node does not strip types',
  },
);

// It imports `v` from './env.mjs', and exports `get`, which calls that.
const WASM =
  '0061736d010000000105016000017f020f01092e2f656e762e6d6a7301760000030201000707010367657400010a0601040010000b';

scenario(
  'a deep load warns of WebAssembly, whose imports it cannot change',
  {
    'env.mjs': `export const v = () => 1;`,
    'get.wasm': Buffer.from(WASM, 'hex'),
    'm.mjs': `export { get } from './get.wasm'; export { v } from './env.mjs';`,
  },
  `equal((await load('./m.mjs', { deep: true, mocks: { './env.mjs': { v: () => 2 } } })).v(), 2);`,
  {
    flags: ['--experimental-wasm-modules', '--disable-warning=ExperimentalWarning', ...HOOK],
    warnings: [/OPAQUE_MODULE: .*get\.wasm.*WebAssembly/],
  },
);

const APP = {
  'db.mjs': `export const query = () => 'real', close = () => 'closed';`,
  'repo.mjs': `import { query, close } from './db.mjs'; export const find = () => [query(), close()];`,
  'app.mjs': `export { find } from './repo.mjs';`,
};

for (const [flag, file, head] of [
  ['--import', 'setup.mjs', `import { mock } from 'expropriate';`],
  ['--require', 'setup.cjs', `const { mock } = require('expropriate');`],
]) {
  test(`a set-up file mocks for a whole command, with ${flag}`, () => {
    const project = createProject({
      ...APP,
      [file]: `${head} mock('./db.mjs', { query: () => 'fake', close: () => 0 }, { imports: true });
        mock('**/*.css', new Proxy({}, { get: (_, name) => name }), { imports: true });`,
      'a.css': '',
      'main.mjs': `import { find } from './app.mjs'; import all, { button } from './a.css'; console.log(find(), button, all.link);`,
    });
    const { stdout, stderr } = project.pass([
      flag,
      'expropriate/register',
      flag,
      `./${file}`,
      'main.mjs',
    ]);
    assert.deepEqual([stdout, stderr], ["[ 'fake', 0 ] button link\n", '']);
  });
}

test('after an undo, a require gets the exports of a file whose import() is under way', () => {
  const race = `const id = require.resolve('./m.cjs');
    const undo = require('expropriate').mock('./dep.cjs', {});
    require('./m.cjs');
    undo();
    (async () => {
      const imported = import('./m.cjs');
      for (let turn = 1; !require.cache[id]; turn++) await (turn % 50 || new Promise(setImmediate));
      console.log(Object.keys(require('./m.cjs')).join());
      await imported;
    })();`;
  const project = createProject({
    'dep.cjs': '',
    'm.cjs': `require('./dep.cjs'); exports.a = 1;`,
    'race.cjs': race,
  });
  assert.equal(project.pass([...HOOK, 'race.cjs']).stdout, 'a\n');
});
