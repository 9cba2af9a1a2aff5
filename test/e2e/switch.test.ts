import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, node, OFF } from '../support/project';
import { assertFinished, scenario, script } from '../support/scenario';

const PROBE = {
  'before.cjs': `const M = require('node:module');
    const hooks = () => [M._extensions['.js'], M.prototype._compile, M._load, M.register, M.registerHooks];
    let calls = 0;
    for (const name of ['register', 'registerHooks']) {
      if (M[name]) M[name] = new Proxy(M[name], { apply: (...args) => (calls++, Reflect.apply(...args)) });
    }
    const before = hooks();
    exports.installed = () => calls > 0 || hooks().some((hook, index) => hook !== before[index]);`,
  'probe.cjs': `require('expropriate');
    console.log(JSON.stringify({
      installed: require('./before.cjs').installed(),
      registry: '__expropriate__' in globalThis,
      packages: Object.keys(require.cache).filter((file) => /node_modules.(acorn|magic-string|picomatch)/.test(file)).length > 0,
    }));`,
};

for (const [value, on, warning] of [
  [undefined, false],
  ['', false],
  ['false', false],
  ['true', true],
  [' true ', true],
  ['1', false, /NEAR_MISS: EXPROPRIATE_ENABLE=1 /],
  ['TRUE', false, /NEAR_MISS/],
  ['yes', false, /NEAR_MISS/],
]) {
  test(`EXPROPRIATE_ENABLE=${JSON.stringify(value)} is ${on ? 'on' : 'off, and installs and loads nothing'}`, () => {
    const args = ['-r', './before.cjs', '-r', 'expropriate/register', ...HOOK, 'probe.cjs'];
    const { stdout, stderr } = createProject(PROBE).pass(args, { EXPROPRIATE_ENABLE: value });
    assert.deepEqual(JSON.parse(stdout), { installed: on, registry: on, packages: false });
    assert.equal(stderr.split('\n').length - 1, warning ? 1 : 0, stderr);
    if (warning) assert.match(stderr, warning);
  });
}

const M = { 'm.mjs': 'const hidden = 1;', 'm.cjs': 'const hidden = 1;' };

scenario(
  'while off, reaching in and loading throw, and show the command',
  M,
  `const disabled = code('DISABLED', /EXPROPRIATE_ENABLE=true node --import expropriate\\/register/);
  const m = await import('./m.mjs');
  for (const use of [expropriate, replace, replaceImports]) throws(() => use(m, {}), disabled);
  for (const use of [loadSync, mock]) throws(() => use('./m.cjs', {}), disabled);
  await rejects(load('./m.mjs'), disabled);
  restoreAll();`,
  {
    env: { ...OFF, EXPROPRIATE_ENABLED: 'true' },
    warnings: [/NEAR_MISS: EXPROPRIATE_ENABLED=true/],
  },
);

scenario('on in production warns once', M, `equal(expropriate(require('./m.cjs')).hidden, 1);`, {
  env: { NODE_ENV: 'production' },
  flags: ['--require', 'expropriate/register', ...HOOK],
  warnings: [/IN_PRODUCTION/],
});

scenario(
  'on with no preload says how to install the hook',
  M,
  `throws(() => expropriate(require('./m.cjs')), code('OUT_OF_REACH', /m\\.cjs.*--import expropriate\\/register/));
  const m = await import('./m.mjs');
  throws(() => expropriate(m), code('OUT_OF_REACH', /--import expropriate\\/register/));`,
  { flags: [] },
);

test('EXPROPRIATE_DEBUG logs each file once, each skip with its reason, and each mock', () => {
  const project = createProject({
    'a.js': `// @expropriate intrusive\nrequire('./b.js'); require('node:os'); Date;`,
    'b.js': '// @expropriate none',
    'c.mjs': '',
    'main.mjs': `import './a.js'; import './c.mjs'; import { loadSync } from 'expropriate';
      if (process.argv[2]) loadSync('./a.js', { mocks: { os: {} } });`,
  });
  const { stderr } = project.pass([...HOOK, 'main.mjs'], { EXPROPRIATE_DEBUG: 'true' });
  assert.equal(stderr.match(/transformed .*a\.js/g).length, 1);
  assert.equal(stderr.match(/transformed .*c\.mjs/g).length, 1);
  assert.match(stderr, /skipped .*b\.js: it is marked '@expropriate none'/);
  assert.match(
    project.pass([...HOOK, 'main.mjs', 'mock'], { EXPROPRIATE_DEBUG: 'true' }).stderr,
    /mock 'os' matched 'node:os' in .*a\.js/,
  );
});

const BOTH = `equal(expropriate(await import('./m.mjs')).hidden, 1); equal(expropriate(require('./m.cjs')).hidden, 1);`;

for (const format of ['module', 'commonjs']) {
  scenario(`--import, from ${format}`, M, BOTH, { format });
  scenario(`--require, from ${format}`, M, BOTH, {
    format,
    flags: ['--require', 'expropriate/register'],
  });
  for (const flag of ['--import', '--require']) {
    scenario(`NODE_OPTIONS=${flag}, from ${format}`, M, BOTH, {
      format,
      flags: [],
      env: { NODE_OPTIONS: `${flag} expropriate/register` },
    });
  }
}

test('node --test', () => {
  const project = createProject({
    ...M,
    'a.test.mjs': script(BOTH),
    'b.test.cjs': script(BOTH, 'commonjs'),
  });
  assert.match(project.pass([...HOOK, '--test', '--test-reporter=tap']).stdout, /^# pass 2$/m);
  assert.match(project.run([...HOOK, '--test', '--test-reporter=tap'], OFF).stdout, /^# fail 2$/m);
});

test('node -e and the REPL resolve from the working directory', () => {
  const project = createProject({ 'm.cjs': 'const hidden = 41; module.exports = 0;' });
  const line = `require('./m.cjs'); console.log('got', require('expropriate').expropriate('./m.cjs').hidden + 1)`;
  assert.match(project.pass([...HOOK, '-e', line]).stdout, /got 42/);
  assert.match(project.pass([...HOOK, '-i'], {}, { input: `${line}\n` }).stdout, /got 42/);
});

test('expropriate/loader, registered directly, works while coverage is measured', () => {
  const project = createProject({ 'm.mjs': `const hidden = 1; console.log(hidden);` });
  const args = ['--no-warnings', '--loader', 'expropriate/loader', 'm.mjs'];
  assert.equal(project.pass(args, { NODE_V8_COVERAGE: 'raw' }).stdout, '1\n');
});

test('expropriate/loader, registered directly, obeys the switch', () => {
  const project = createProject({
    'm.mjs': '// @expropriate\nconst hidden = 1;',
    'hook.mjs': `import { register } from 'node:module'; register('expropriate/loader', import.meta.url);`,
    'keys.mjs': `console.log(Object.keys(await import('./m.mjs')).join());`,
    'check.mjs': script(`equal(expropriate(await import('./m.mjs')).hidden, 1);`),
  });
  // Node 26 deprecates the user's own call of register().
  const flags = [...(node.major >= 26 ? ['--no-deprecation'] : []), '--import', './hook.mjs'];
  assertFinished(project.pass([...flags, 'check.mjs']));
  assert.equal(project.pass([...flags, 'keys.mjs']).stdout, 'hidden\n');
  assert.equal(project.pass([...flags, 'keys.mjs'], OFF).stdout, '\n');
});
