// Whatever a test does to the built-ins, a file loads as it does with the switch off.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, node, OFF } from '../support/project';
import { scenario } from '../support/scenario';

const PRELOAD = ['--no-warnings', '-r', 'expropriate/register'];

const FILES = {
  'plain.js': '// @expropriate\nconst hidden = 1; exports.read = () => hidden;',
  'moved.cjs':
    '// @expropriate intrusive\nconst hidden = 1; class A { #n = hidden; } exports.read = () => hidden; return;',
  'm.mjs': `import './empty.mjs'; const hidden = 1; export const read = () => hidden;`,
  'empty.mjs': '',
  // It may use only what it took at the start.
  'run.cjs': `const { defineProperty, deleteProperty, getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;
    process.on('unhandledRejection', () => {});
    const victims = [], isOn = process.env.EXPROPRIATE_ENABLE, together = process.argv[2] === 'together';
    const methodsOf = (title, holder) => { for (const key of ownKeys(holder)) {
      const found = getOwnPropertyDescriptor(holder, key);
      if (found.configurable && (holder === globalThis || typeof found.value === 'function')) victims.push([title + '.' + String(key), holder, key, found]);
    } };
    methodsOf('globalThis', globalThis);
    for (const name of ownKeys(require('node:vm').runInNewContext('this')).filter((name) => !/^(globalThis|console|undefined|NaN|Infinity)$/.test(name))) {
      if (globalThis[name]) methodsOf(name, globalThis[name]);
      if (globalThis[name]?.prototype) methodsOf(name + '.prototype', globalThis[name].prototype);
    }
    for (const each of [[].values(), new Map().values(), new Set().values(), getPrototypeOf((function* () {})())]) methodsOf(String(each), getPrototypeOf(each));
    const files = ['./plain.js', './moved.cjs'].map((name) => require.resolve(name)), results = [];
    const breakers = [(holder, key) => deleteProperty(holder, key), (holder, key) => defineProperty(holder, key, { value() { throw 'stub'; }, configurable: true, writable: true })];
    (async () => {
      for (const group of together ? [victims] : victims.map((each) => [each])) for (const breaker of together ? [breakers[0]] : breakers) {
        const loaded = [0, 0, 0], url = './m.mjs?' + results.length;
        for (const file of files) delete require.cache[file];
        for (let n = 0; n < group.length; n++) breaker(group[n][1], group[n][2]);
        for (let n = 0; n < 2; n++) try { loaded[n] = require(files[n]); } catch {}
        if (!together) try { loaded[2] = await import(url); } catch {}
        for (let n = 0; n < group.length; n++) defineProperty(group[n][1], group[n][2], group[n][3]);
        results.push(group[0][0] + ': ' + loaded.map((m) => (m?.read ? 1 : 0) && (isOn ? require('expropriate').expropriate(m).hidden : m.read())));
      }
      console.log(results.join('\\n'));
    })().catch((error) => { console.error(error); process.exitCode = 1; });`,
};

for (const [title, env] of [
  ['', {}],
  [', with coverage', { NODE_V8_COVERAGE: 'raw' }],
]) {
  test(`each global and built-in method is removed and stubbed in turn, cold and warm${title}`, () => {
    const project = createProject(FILES);
    const run = (mode, more) =>
      project.pass([...PRELOAD, 'run.cjs', mode], { ...env, ...more }).stdout.split('\n');
    // All at once, the parser too is loaded with nothing left.
    assert.deepEqual(run('together'), run('together', OFF));
    const plain = run('in turn', OFF);
    assert.ok(plain.filter((line) => line.endsWith('1,1,1')).length > 1000);
    for (const cache of [false, true]) {
      project.write({ 'package.json': { expropriate: { cache } } });
      const hooked = run('in turn').filter((line) => !line.includes('__expropriate__'));
      // Node itself calls `bind` once there is any resolve hook. Where its own loader fails, ours need not.
      const differs = (line, n) =>
        plain[n].endsWith('1,1,1') && line !== plain[n] && !line.includes('.bind:');
      assert.deepEqual(hooked.filter(differs), []);
    }
  });
}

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
