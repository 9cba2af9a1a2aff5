// Whatever a test does to the built-ins, a file loads as it does with the switch off.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, node } from '../support/project';
import { scenario } from '../support/scenario';

const PRELOAD = ['--no-warnings', '-r', 'expropriate/register'];

const M = { 'm.cjs': 'const hidden = 1; exports.keys = Object.keys(module);' };
const REACHED = `equal(expropriate(m).hidden, 1);`;
const cold = (name, body, settings = {}) =>
  scenario(
    name,
    {
      ...M,
      'package.json': { expropriate: { cache: false, exclude: ['check.cjs'] } },
      ...settings.files,
    },
    body,
    { format: 'commonjs', flags: PRELOAD, ...settings },
  );

cold(
  'a stubbed Module._load does not keep the parser from loading',
  `const M = require('node:module'), real = M._load;
  M._load = (id, ...rest) => (id === './m.cjs' ? real(id, ...rest) : {}); const m = require('./m.cjs'); M._load = real; ${REACHED}`,
);
cold(
  'what a test adds to Object.prototype is set aside',
  `Object.prototype.get = Object.prototype.skipped = 1; const m = require('./m.cjs'); equal({}.skipped, 1); delete Object.prototype.get; delete Object.prototype.skipped; ${REACHED}`,
);
cold(
  'a stub that is there for good leaves the file untouched, with the reason and a warning',
  `Object.defineProperty(Array.prototype, 'toSorted', { value() {}, writable: false, configurable: false });
  const m = require('./marked.js'); equal(m.ran, true); throws(() => expropriate(m), code('OUT_OF_REACH', /toSorted/));`,
  {
    files: { 'marked.js': '// @expropriate\nconst a = 1; exports.ran = true;' },
    warnings: [/UNREAD_MARKS.*marked\.js/],
  },
);
cold(
  'the API works under a stub on url, path, Error or process',
  `const { loadSync, load } = require('expropriate'), { mock } = require('node:test');
  const url = require('node:url'), fail = () => { throw new Error('a stub'); }, real = process;
  const m = await import('./m.mjs');
  // The first load() calls import(), which Node itself cannot do under that stub on path.
  await load('./m.cjs');
  for (const name of ['fileURLToPath', 'pathToFileURL']) mock.method(url, name, fail);
  mock.method(Error, 'captureStackTrace', fail); mock.method(require('node:path'), 'isAbsolute', fail); globalThis.process = undefined;
  const reached = [m, './m.mjs', loadSync('./m.cjs'), await load('./m.cjs')].map((each) => expropriate(each).hidden);
  let typo; try { expropriate(m).hiden; } catch (error) { typo = error; }
  globalThis.process = real; mock.restoreAll();
  equal(String(reached), '1,1,1,1'); equal(typo.code, 'ERR_EXPROPRIATE_NO_BINDING');`,
  { files: { 'm.mjs': 'const hidden = 1; export {};' } },
);
cold(
  'the API loads under another object in the place of process',
  `const real = process; globalThis.process = { env: {} };
  delete require.cache[require.resolve('expropriate')];
  const api = require('expropriate'), reached = [require('./m.cjs'), api.loadSync('./m.cjs')].map((each) => api.expropriate(each).hidden);
  globalThis.process = real; equal(String(reached), '1,1');`,
);
cold(
  'a later _compile is given the text as it is',
  `const M = require('node:module');
  M.prototype._compile = function (text) { require('node:vm').runInNewContext(M.wrap(text))(this.exports); };
  equal(require('./a.js').a, 1);`,
  { files: { 'a.js': 'const a = 1; exports.a = a;' } },
);
cold(
  'nothing of ours is on a module while it runs',
  `ok(!require('./a.js').includes('_compile'));`,
  { files: { 'a.js': 'module.exports = Object.keys(module);' } },
);
cold(
  'a module that left require.cache is collected',
  `const held = new WeakRef(require('./m.cjs')); delete require.cache[require.resolve('./m.cjs')]; module.children.length = 0;
  await new Promise((resolve) => setTimeout(resolve, 10)); gc(); equal(held.deref(), undefined);
  require('./primitive.cjs'); await new Promise(setImmediate); gc(); equal(expropriate('./primitive.cjs').hidden, 1);`,
  {
    flags: ['--expose-gc', ...PRELOAD],
    files: { 'primitive.cjs': 'const hidden = 1; module.exports = 0;' },
  },
);

test(
  'the working directory may be gone',
  { skip: process.platform === 'win32' && 'Windows cannot remove it' },
  () => {
    const project = createProject({
      ...M,
      'gone/x': '',
      'main.cjs': `const m = require('./m.cjs'); console.log(${node.soundSyncHooks ? `require('expropriate').expropriate(m).hidden` : 1});`,
    });
    const start = `require('node:fs').rmSync(process.cwd(), { recursive: true });
    require('node:child_process').execFileSync(process.execPath, ${JSON.stringify(['-r', project.at('node_modules/expropriate/register.cjs'), project.at('main.cjs')])}, { stdio: 'inherit' });`;
    assert.equal(project.pass(['-e', start], {}, { cwd: project.at('gone') }).stdout, '1\n');
  },
);
