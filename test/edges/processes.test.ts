// The rarer ways to start a process.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, node } from '../support/project';
import { scenario } from '../support/scenario';

const DEP = {
  'dep.cjs': `module.exports = 'real';`,
  'm.cjs': `exports.dep = require('./dep.cjs');`,
};
const MOCKS_AND_UNDOES = `const undo = mock('./dep.cjs', 'fake');
  equal(require('./m.cjs').dep, 'fake');
  undo();
  equal(require('./m.cjs').dep, 'real');`;

scenario('mock() works with no preload', DEP, MOCKS_AND_UNDOES, { format: 'commonjs', flags: [] });

scenario('mock() works where require cannot load ES modules', DEP, MOCKS_AND_UNDOES, {
  format: 'commonjs',
  flags: ['--no-experimental-require-module', ...HOOK],
});

scenario(
  'mock() in a --require file holds for the program, and does not disturb the hooks thread',
  {
    ...DEP,
    'setup.cjs': `const { mock } = require('expropriate');
      mock('./dep.cjs', 'undone', { allowUnused: true })();
      mock('./dep.cjs', 'fake');`,
  },
  `equal((await import('./m.cjs')).dep, 'fake');`,
  { flags: ['-r', 'expropriate/register', '-r', './setup.cjs'] },
);

scenario(
  'mock() leaves our own requires alone',
  DEP,
  `mock('node:path', {}, { allowUnused: true });
  equal(require('expropriate/proxyquire')('./m.cjs', { './dep.cjs': 'stub' }).dep, 'stub');`,
  { format: 'commonjs' },
);

scenario(
  'a loader that is registered alone warns of a switch that is nearly on',
  {},
  `require('node:module').register('expropriate/loader', import.meta.url);`,
  { flags: ['--no-warnings'], env: { EXPROPRIATE_ENABLE: '1' }, warnings: [/NEAR_MISS/] },
);

scenario(
  'the hook works with no shared memory',
  { 'setup.cjs': 'delete globalThis.SharedArrayBuffer;', 'm.mjs': 'const a = 1; export {};' },
  `equal(expropriate(await import('./m.mjs')).a, 1);`,
  {
    flags: ['-r', './setup.cjs', ...HOOK],
    skip: !node.soundSyncHooks && 'this Node needs it for any hook',
  },
);

scenario(
  'with a stub frozen onto a built-in, an ES module loads untouched and says why',
  { 'm.mjs': 'export const a = 1;' },
  `const real = RegExp.prototype[Symbol.split];
  const value = function (...args) { return real.apply(this, args); };
  Object.defineProperty(RegExp.prototype, Symbol.split, { value, writable: false, configurable: false });
  equal((await import('./m.mjs')).a, 1);
  throws(() => expropriate('./m.mjs'), code('OUT_OF_REACH', /built-in symbol is frozen/));`,
  { skip: !node.soundSyncHooks && 'on this Node, the ESM hooks have built-ins of their own' },
);

scenario(
  'proxyquire: a null stub is absent for a shared module too',
  {
    'optional.cjs': '',
    'shared.cjs': `try { require('./optional.cjs'); } catch (error) { exports.code = error.code; }`,
    'm.cjs': `exports.shared = require('./shared.cjs');`,
  },
  `const proxyquire = require('expropriate/proxyquire');
  equal(proxyquire('./m.cjs', { './optional.cjs': null }).shared.code, 'MODULE_NOT_FOUND');`,
  { format: 'commonjs' },
);

scenario(
  'rewire refuses what does not exist, and a file that it cannot reach into',
  { 'deep.cjs': `let n = 0; exports.n = ${'n+'.repeat(200_000)}1;` },
  `const { default: rewire } = await import('expropriate/rewire');
  throws(() => rewire('./absent.cjs'), { code: 'MODULE_NOT_FOUND' });
  throws(() => rewire('./deep.cjs'), code('OUT_OF_REACH'));`,
);

scenario(
  'under coverage, a CommonJS copy that imports from text gets its mock',
  { 'dep.mjs': 'export const n = 1;', 'm.cjs': `exports.get = () => eval('import("./dep.mjs")');` },
  `const copy = await load('./m.cjs', { mocks: { './dep.mjs': { n: 2 } } });
  equal((await copy.get()).n, 2);`,
  { env: { NODE_V8_COVERAGE: 'raw' } },
);

test("Node's reporter in the same process warns that it may not merge copies", () => {
  const project = createProject({
    'm.cjs': '',
    'main.cjs': `require('node:test')('copies', () => void require('expropriate').loadSync('./m.cjs'));`,
  });
  const flags = ['--experimental-test-coverage', '--enable-source-maps', ...HOOK];
  assert.match(project.pass([...flags, 'main.cjs']).stderr, /INEXACT_COVERAGE: a file with copies/);
});

test('with no working directory and no script, the hook still starts', () => {
  const project = createProject({
    'setup.cjs': `require('node:fs').rmdirSync(process.cwd()); process.cwd = () => { throw new Error('gone'); };`,
    'empty/file': '',
  });
  require('node:fs').rmSync(project.at('empty/file'));
  const register = project.at('node_modules/expropriate/register.cjs');
  const code = `require(${JSON.stringify(project.at('setup.cjs'))}); require(${JSON.stringify(register)}); console.log('ran');`;
  assert.equal(project.pass(['-e', code], {}, { cwd: project.at('empty') }).stdout, 'ran\n');
});

const PRIVATE = { 'm.mjs': 'const a = 1; export {};', 'first.mjs': '' };

scenario(
  'the preload may come after a load',
  PRIVATE,
  `await load('./first.mjs');
  require('expropriate/register');
  equal(expropriate(await import('./m.mjs')).a, 1);`,
  { flags: [] },
);

scenario(
  'so may the loader',
  PRIVATE,
  `await load('./first.mjs');
  require('node:module').register('expropriate/loader', import.meta.url);
  equal(expropriate(await import('./m.mjs')).a, 1);`,
  { flags: ['--no-warnings'] },
);

scenario(
  'a tagged CommonJS file that was required before the hook can still be imported',
  { 'm.cjs': '// @expropriate\nconst a = 1; exports.b = 2;' },
  `const m = await import('./m.cjs');
  equal(m.b, 2);
  throws(() => expropriate(m), code('OUT_OF_REACH', /loaded before the hook/));`,
  { flags: ['-r', './m.cjs', ...HOOK] },
);

scenario(
  'loadSync goes on past a lazy import of a file that does not parse',
  {
    'broken.js': 'const const;',
    'm.cjs': `exports.n = 1; exports.later = () => import('./broken.js');`,
  },
  `equal(loadSync('./m.cjs').n, 1);`,
  { format: 'commonjs' },
);

scenario(
  'under coverage, a required ES module is reached',
  PRIVATE,
  `equal(expropriate(require('./m.mjs')).a, 1);`,
  { env: { NODE_V8_COVERAGE: 'raw' }, flags: ['--no-warnings', ...HOOK] },
);

scenario(
  'a Node that runs TypeScript and cannot strip it says so for a CommonJS copy',
  { 'm.cts': 'const a: number = 1;' },
  `delete require('node:module').stripTypeScriptTypes;
  throws(() => loadSync('./m.cts'), code('CANNOT_COPY', /cannot strip it/));`,
  { skip: !node.stripsTypes && 'this Node does not run TypeScript' },
);

scenario(
  'a barrel that is marked none, and that tsx compiles, still gives the real export',
  {
    'a.cts': `// @expropriate\nconst name = 'private'; export {};`,
    'b.cts': `export const name = 'real';`,
    'm.cts': `// @expropriate none\nexport * from './a.cts'; export * from './b.cts';`,
  },
  `equal(require('./m.cts').name, 'real');`,
  { format: 'commonjs', packages: ['tsx'], flags: ['-r', 'tsx/cjs', ...HOOK] },
);

scenario(
  'bytes in place of text are passed on to an earlier hook that takes them',
  {
    'earlier.cjs': `const { prototype } = require('node:module'), compile = prototype._compile;
      prototype._compile = function (code, ...rest) { return compile.call(this, String(code), ...rest); };`,
  },
  `const other = new module.constructor(__filename);
  other._compile(Buffer.from('exports.n = 1;'), __filename);
  equal(other.exports.n, 1);`,
  { format: 'commonjs', flags: ['-r', './earlier.cjs', ...HOOK] },
);

scenario(
  'an error in reaching the hooks is not taken for a Node that cannot',
  { 'm.cjs': `exports.later = () => import('node:os');` },
  `Object.defineProperty(process, 'emitWarning', { get() { throw new Error('broken'); } });
  throws(() => loadSync('./m.cjs'), /broken/);`,
  { format: 'commonjs' },
);

scenario(
  'a mock() that the hooks thread could not be told of still ends cleanly',
  {
    ...DEP,
    'first.cjs': '',
    // Up to 24.11.0, hooks need a thread, which that flag leaves no synchronous way to reach.
    'setup.cjs': `Object.defineProperty(process.versions, 'node', { value: '24.11.0' });`,
  },
  `const undo = mock('./dep.cjs', 'fake');
  equal(require('./m.cjs').dep, 'fake');
  await load('./first.cjs');
  undo();
  equal((await import('./m.cjs')).dep, 'real');`,
  {
    format: 'commonjs',
    flags: ['--no-experimental-require-module', '-r', './setup.cjs', ...HOOK],
    skip: node.major !== 24 && 'it stands in for an earlier release of Node 24',
  },
);
