// How far a mock reaches, and that a copy behaves as a module does.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { test } from 'node:test';
import { createProject, environment, HOOK, NODE, node } from '../support/project';
import { FORMATS, scenario } from '../support/scenario';

const DB = { 'db.cjs': `exports.query = () => 'REAL';` };
const FAKE = `const mocks = { './db.cjs': { query: () => 'fake' } };`;
const QUIET = ['--no-deprecation', '--disable-warning=ExperimentalWarning', ...HOOK];

scenario(
  'a package key covers every installed copy and both halves, with one double',
  {
    'm.mjs': `import { send } from 'client'; import half from './half.cjs'; import * as lib from 'lib'; export const run = () => [send(), half.send(), lib.send(), lib.name];`,
    'half.cjs': `exports.send = require('client').send;`,
    'node_modules/client/package.json': { exports: { import: './i.mjs', require: './r.cjs' } },
    'node_modules/client/i.mjs': `export const send = () => 'REAL';`,
    'node_modules/client/r.cjs': `exports.send = () => 'REAL';`,
    'node_modules/lib/index.js': `exports.send = require('client').send; exports.name = require('extra').name;`,
    'node_modules/lib/node_modules/client/index.js': `exports.send = () => 'REAL';`,
    'node_modules/lib/node_modules/extra/index.js': `exports.name = 'REAL';`,
  },
  `const copy = await load('./m.mjs', { deep: true, mocks: { client: auto(require('sinon').stub), extra: { name: 'fake' } } });
  mocksOf(copy).client.send.returns('fake'); deepEqual(copy.run(), Array(4).fill('fake')); equal(mocksOf(copy).client.send.callCount, 3);
  await rejects(load('./m.mjs', { deep: true, mocks: { absent: {} } }), code('UNRESOLVED'));`,
  { packages: ['sinon'] },
);

const FORMS = {
  'a.mjs': `const require = (await import('node:module')).createRequire(import.meta.url); export const run = () => require('./db.cjs').query();`,
  'b.cjs': `const again = require; exports.run = () => again('./db.cjs').query();`,
  'c.cjs': `exports.run = () => module.require('./db.cjs').query();`,
  'd.mjs': `const get = new Function('name', 'return import(name)'); export const run = async () => (await get('./db.cjs')).query();`,
  'e.cjs': `const get = new Function('name', 'return import(name)'); exports.run = async () => (await get('./db.cjs')).query();`,
  'f.cjs': `exports.run = async () => (await eval("import('./db.cjs')")).query();`,
};
for (const [file, text] of Object.entries(FORMS)) {
  scenario(
    `mocks hold, directly and deep, in: ${text}`,
    { ...DB, [file]: text, 'top.mjs': `export { run } from './${file}';` },
    `${FAKE} equal(await (await load('./${file}', { mocks })).run(), 'fake');
    equal(await (await load('./top.mjs', { mocks, deep: true })).run(), 'fake');
    equal(await (await load('./${file}')).run(), 'REAL');`,
  );
}

scenario(
  'deep says so where it cannot see through a file',
  {
    ...DB,
    'm.mjs': `import './db.cjs'; import 'data:text/javascript,';`,
    'n.mjs': `import './broken.mjs'; import './db.cjs';`,
    'broken.mjs': 'export @;',
  },
  `${FAKE} await load('./m.mjs', { mocks, deep: true }); await rejects(load('./n.mjs', { mocks, deep: true }), code('CANNOT_COPY', /broken\\.mjs/));`,
  { warnings: [/OPAQUE_MODULE.*data:/] },
);

scenario(
  'a failed import() leaves the mocks in place for its fallback',
  {
    ...DB,
    'm.mjs': `export const run = async () => (await import('./fast.mjs').catch(() => import('./slow.mjs'))).query();`,
    'fast.mjs': `import 'not-installed'; export * from './shared.mjs';`,
    'slow.mjs': `export * from './shared.mjs';`,
    'shared.mjs': `export { query } from './db.cjs';`,
  },
  `${FAKE} for (let n = 0; n < 10; n++) equal(await (await load('./m.mjs', { mocks, deep: true })).run(), 'fake');`,
);

for (const { format, file, ext, exporting, importing, get } of FORMATS) {
  scenario(
    `${format}: globals hold after a plain copy, and one that is only mentioned warns`,
    { [file]: `// fetch\nconst now = () => [Date.now(), globalThis.fetch]; ${exporting('now')}` },
    `await load('./${file}'); equal((await load('./${file}', { globals: { Date: { now: () => 1 }, fetch: 1 } })).now()[0], 1);`,
    { warnings: [/UNUSED_GLOBAL: 'fetch'/] },
  );
  scenario(
    `${format}: mock() reaches any depth of a load, and nothing holds it once it is undone`,
    {
      ...DB,
      'repo.cjs': `const db = require('./db.cjs'); exports.find = () => db.query();`,
      [file]: `${importing('find', './repo.cjs')} ${exporting('find')}`,
    },
    `const undo = mock('./db.cjs', { query: () => 'fake' });
    deepEqual([(await load('./${file}')).find(), ${get()}.find()], ['fake', 'fake']);
    undo(); deepEqual([(await load('./${file}')).find(), ${get()}.find(), require('./repo.cjs').find()], ['REAL', 'REAL', 'REAL']);`,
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
  'a glob says that it follows no alias, and a workspace package has its manual mock at the root',
  {
    'm.mjs': `export { name } from 'lib';`,
    'packages/lib/index.js': `exports.name = 'real';`,
    '__mocks__/lib.js': `exports.name = 'manual';`,
  },
  `await rejects(load('./m.mjs', { mocks: { '@/lib/*': {} } }), code('UNRESOLVED', /does not follow aliases/));
  equal((await load('./m.mjs', { mocks: { lib: redirect() } })).name, 'manual');`,
  { setUp: ({ link, at }) => link('node_modules/lib', at('packages/lib')) },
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
