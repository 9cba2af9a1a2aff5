import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { bin, createProject, environment, HOOK, node, NODE } from '../support/project';
import { assertFinished, scenario, script } from '../support/scenario';

const SOURCES = {
  'm.mjs': '// @expropriate\nconst hidden = 1; export const read = () => hidden;',
  'm.cjs': 'const hidden = 1; exports.read = () => hidden;',
};
const BODY = `for (const m of [await import('../m.mjs'), require('../m.cjs'), await load('../m.mjs')]) {
    expropriate(m).hidden = 2; assert.equal(m.read(), 2); restoreAll(); }`;
const HEADS = {
  mjs: `import assert from 'node:assert'; import { createRequire } from 'node:module'; import { expropriate, load, restoreAll } from 'expropriate';
    import { hidden } from '../m.mjs'; const require = createRequire(import.meta.url); assert.equal(hidden, 1);`,
  cjs: `const assert = require('node:assert'); const { expropriate, load, restoreAll } = require('expropriate');`,
};
const specs = (declare) =>
  Object.fromEntries(
    Object.entries(HEADS).map(([ext, head]) => [`test/a.spec.${ext}`, `${head}\n${declare(ext)}`]),
  );
const IT = specs(
  (ext) => `describe('${ext}', () => { it('reaches in', async () => { ${BODY} }); });`,
);

for (const extra of [[], ['--parallel', '--jobs', '2'], ['--check-leaks']]) {
  test(`mocha --require ${extra.join(' ')}`, () => {
    const { stdout, stderr } = createProject({ ...SOURCES, ...IT }).pass([
      bin('mocha'),
      '--require',
      'expropriate/register',
      ...extra,
    ]);
    assert.match(stdout, /2 passing/);
    assert.equal(stderr, '');
  });
}

test('jasmine', () => {
  const args = [
    bin('jasmine'),
    '--require=expropriate/register',
    'test/a.spec.mjs',
    'test/a.spec.cjs',
  ];
  assert.match(createProject({ ...SOURCES, ...IT }).pass(args).stdout, /2 specs, 0 failures/);
});

test('ava', () => {
  const files = specs(
    (ext) =>
      `${ext === 'mjs' ? `import test from 'ava';` : `const test = require('ava');`} test('reaches in', async (t) => { ${BODY} t.pass(); });`,
  );
  const project = createProject(
    { ...SOURCES, ...files, 'package.json': { ava: { require: ['expropriate/register'] } } },
    ['ava'],
  );
  assert.match(project.pass([bin('ava')]).stdout, /2 tests passed/);
});

const INNER = { ...SOURCES, 'test/inner.mjs': `${HEADS.mjs} ${BODY} process.exitCode = 7;` };
for (const preload of ['--import', '--require']) {
  scenario(
    `workers and child processes inherit ${preload}`,
    INNER,
    `const { once } = require('node:events');
    deepEqual(await once(new (require('node:worker_threads').Worker)('./test/inner.mjs'), 'exit'), [7]);
    deepEqual(await once(require('node:child_process').fork('./test/inner.mjs'), 'exit'), [7, null]);`,
    { flags: [preload, 'expropriate/register'] },
  );
}

test('--disallow-code-generation-from-strings, with coverage on and off', () => {
  const project = createProject({ ...SOURCES, 'test/check.mjs': script(BODY) });
  for (const env of [{}, { NODE_V8_COVERAGE: 'raw' }]) {
    assertFinished(
      project.pass(['--disallow-code-generation-from-strings', ...HOOK, 'test/check.mjs'], env),
    );
  }
});

scenario(
  'beside mock.module',
  {
    'dep.mjs': `export const value = 'real';`,
    'm.mjs': `import { value } from './dep.mjs'; import { EOL } from 'node:os'; const hidden = 1; export const read = () => [value, hidden, EOL];`,
  },
  `const { mock: tracker } = await import('node:test');
  tracker.module('./dep.mjs', { namedExports: { value: 'theirs' } });
  const m = await import('./m.mjs'); expropriate(m).hidden = 2; deepEqual(m.read().slice(0, 2), ['theirs', 2]);
  deepEqual((await load('./m.mjs', { mocks: { os: { EOL: 'ours' } } })).read(), ['theirs', 1, 'ours']);
  const both = await load('./m.mjs', { mocks: { './dep.mjs': { value: 'ours' } } }).then((copy) => copy.read()[0], (error) => error.code);
  equal(both, ${node.major > 20} ? 'ours' : 'ERR_EXPROPRIATE_CANNOT_COPY');`,
  { flags: ['--experimental-test-module-mocks', '--no-warnings', ...HOOK] },
);

scenario(
  'beside another pirates hook, on either side, and a synchronous loader',
  {
    'hook.cjs': `require('pirates').addHook((code) => code.replace('FIRST', '1'), { matcher: (file) => file.endsWith('m.js') });`,
    'later.cjs': `require('pirates').addHook((code) => code.replace('SECOND', '2'), { matcher: (file) => file.endsWith('m.js') });
      if (${node.soundSyncHooks}) require('node:module').registerHooks({ load(url, context, next) {
        const loaded = next(url, context); return url.endsWith('n.cjs') ? { ...loaded, source: String(loaded.source).replace('0', '3') } : loaded; } });`,
    'm.js': 'const a = FIRST, b = SECOND;',
    'n.cjs': 'const c = 0;',
  },
  `deepEqual({ ...expropriate(require('./m.js')) }, { a: 1, b: 2 });
  equal(expropriate(await import('./n.cjs')).c, ${node.soundSyncHooks ? 3 : 0});`,
  {
    flags: ['-r', './hook.cjs', '-r', 'expropriate/register', '-r', './later.cjs'],
    packages: ['pirates'],
  },
);

const RESTATED = `(url, { format, source }) => ({ format, source: url.endsWith('m.cjs') ? readFileSync(new URL(url)) : source })`;
for (const [kind, registration] of Object.entries({
  synchronous: `module.registerHooks({ load: (url, context, next) => restate(url, next(url, context)) });`,
  asynchronous: `module.register('./loader.mjs', import.meta.url);`,
})) {
  const head = `import { readFileSync } from 'node:fs'; const restate = ${RESTATED};`;
  scenario(
    `imported CommonJS is reached when another, ${kind} loader supplies it unchanged`,
    {
      'loader.mjs': `${head} export const load = async (url, context, next) => restate(url, await next(url, context));`,
      'other.mjs': `import module from 'node:module'; ${head} ${registration}`,
      'm.cjs': '// @expropriate\nconst c = 3;',
    },
    `const m = await import('./m.cjs'); deepEqual([m.c, expropriate(m).c], [3, 3]);`,
    {
      flags: ['--no-deprecation', '--import', './other.mjs', ...HOOK],
      skip:
        kind === 'synchronous' && !node.soundSyncHooks && 'this Node has no sound registerHooks',
    },
  );
}

test('--watch runs again with the edited source', { timeout: 60_000 }, async () => {
  const project = createProject({
    'm.mjs': 'const hidden = 1;',
    'main.mjs': `import * as m from './m.mjs'; import { expropriate } from 'expropriate'; console.log('hidden is', expropriate(m).hidden);`,
  });
  const child = spawn(NODE, ['--watch', ...HOOK, 'main.mjs'], {
    cwd: project.dir,
    env: environment(),
    timeout: 50_000,
  });
  let output = '';
  let editing;
  for await (const chunk of child.stdout) {
    output += chunk;
    // The watcher may not be listening yet when the first run ends.
    if (output.includes('hidden is 1')) {
      editing ??= setInterval(() => project.write({ 'm.mjs': 'const hidden = 2;' }), 2000);
    }
    if (output.includes('hidden is 2')) break;
  }
  clearInterval(editing);
  if (child.kill()) await once(child, 'exit');
  assert.match(output, /hidden is 1[^]*hidden is 2/);
});
