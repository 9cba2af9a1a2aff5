// With any one built-in removed or stubbed, a file loads as it does with the switch off.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, OFF } from '../support/project';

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
