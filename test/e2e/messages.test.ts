// What a newcomer reads after a first mistake.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CLI, createProject, HOOK, node, OFF } from '../support/project';
import { FORMATS, scenario } from '../support/scenario';

for (const { format, file, get, exporting, importing, ext } of FORMATS) {
  const source = `const LIMIT = 1, half = (n) => n / 2, quarter = (n) => half(half(n)); ${exporting('quarter')}`;

  scenario(
    `${format}: a usage error starts at the test's line, and names files from the root`,
    { [`src/${file}`]: source },
    `const path = './src/${file}', m = ${get(`./src/${file}`)};
    const mistakes = [
      () => expropriate(m).LIMT,
      () => replace(m, { LIMT: 2 }),
      () => replaceImports(m, { './none.js': {} }),
      () => mock('./none.js', {}),
      () => partial(1),
      async () => await load(path, { mocks: { 'node:os': {} } }),
      async () => await load(path, { replace: { LIMT: 2 } }),
    ];
    const errorOf = async (mistake) => { try { await mistake(); } catch (error) { return error; } };
    for (const mistake of mistakes) {
      const { stack, message } = await errorOf(mistake);
      match(stack.match(/^ +at .*/m)[0], /check\\.${ext}:/);
      ok(!message.includes(process.cwd()), message);
    }
    // Nothing awaits this call, so the stack of the error alone could not show it.
    const { stack } = await new Promise((resolve) => load('./none.js').catch(resolve));
    match(stack.match(/^ +at .*/m)[0], /check\\.${ext}:/);
    throws(mistakes[0], { message: /^src.m\\.${ext} has no binding/ });
    equal(Error.stackTraceLimit, 10);`,
    { format },
  );

  const entry = `t.test.${ext}`;
  const failing = (files, use = `${importing('half', `./${file}`)} half(2);`) => {
    const { status, stdout, stderr } = createProject({
      [file]: source,
      [entry]: use,
      ...files,
    }).run([...HOOK, entry]);
    assert.notEqual(status, 0);
    return stdout + stderr;
  };
  const tagged = { [file]: `// @expropriate\n${source.replace(/, quarter/, '; const quarter')}` };

  for (const [mistake, files, fix] of [
    ['has no tag', {}, /it has no tag\. Put '\/\/ @expropriate' above it/],
    [
      'is outside include',
      { ...tagged, 'package.json': { expropriate: { include: ['Src '] } } },
      /"include" in package\.json does not match it\. Add it to \["Src "\]/,
    ],
    [
      'has a prefix',
      { ...tagged, 'package.json': { expropriate: { prefix: '_' } } },
      /publishes it as '_half'/,
    ],
    [
      'is in a closed file',
      { [file]: `// @expropriate none\n${source}` },
      /marked '@expropriate none'/,
    ],
  ]) {
    test(`${format}: an import of a private name that ${mistake} is explained`, () => {
      const output = failing(files);
      assert.match(
        output,
        new RegExp(`UNPUBLISHED_IMPORT: ${entry} takes 'half' from ${file}, where it is private`),
      );
      assert.match(output, fix);
    });
  }

  test(`${format}: a failure of another kind gets no such hint`, () => {
    assert.doesNotMatch(
      failing(tagged, `${importing('half, quarter', `./${file}`)} throw half(2);`),
      /expropriate: /,
    );
    assert.doesNotMatch(
      failing({}, `${importing('third', `./${file}`)} third(2);`),
      /expropriate: /,
    );
  });
}

test('a name that CommonJS exports in a way that no text shows is not called private', () => {
  const project = createProject({
    'm.cjs': 'const half = (n) => n / 2; Object.assign(exports, { half });',
    't.test.cjs': `const { half } = require('./m.cjs'); throw half(2);`,
  });
  assert.doesNotMatch(project.run([...HOOK, 't.test.cjs']).stderr, /expropriate: /);
});

test('under expropriate run, the hint comes once, also for a named import of CommonJS', () => {
  const project = createProject({
    'm.cjs': 'const half = (n) => n / 2;',
    'm.mjs': 'const half = (n) => n / 2;',
    'a.test.mjs': `import { half } from './m.cjs';`,
    'b.test.mjs': `import { half } from './m.mjs';`,
  });
  for (const file of ['a.test.mjs', 'b.test.mjs']) {
    const { stdout, stderr } = project.run([CLI, 'run', 'node', '--test', file], OFF);
    assert.equal((stdout + stderr).match(/UNPUBLISHED_IMPORT/g).length, 1);
  }
});

test('a passing run says nothing of a private name, and node --test shows the hint for a failing one', () => {
  const project = createProject({
    'm.mjs': 'const half = (n) => n / 2;',
    'looks.mjs': `import * as m from './m.mjs'; console.log(m.half);`,
    'calls.test.mjs': `import { test } from 'node:test'; import * as m from './m.mjs'; test('a', () => m.half(2));`,
  });
  assert.deepEqual(project.pass([...HOOK, 'looks.mjs']), {
    status: 0,
    stdout: 'undefined\n',
    stderr: '',
  });
  assert.match(
    project.run([...HOOK, '--test']).stdout,
    /UNPUBLISHED_IMPORT: calls\.test\.mjs takes 'half'/,
  );
});

test(
  'a test that a runner imports, and whose error it catches, gets the hint too',
  { skip: !node.soundSyncHooks && 'hooks on another thread are not asked at the exit' },
  () => {
    const project = createProject({
      'm.mjs': 'const half = (n) => n / 2;',
      'test/a.mjs': `import { half } from '../m.mjs';`,
      'runner.cjs': `import('./test/a.mjs').catch(() => process.on('exit', () => (process.exitCode = 1)));`,
    });
    assert.match(project.run([...HOOK, 'runner.cjs']).stderr, /test.a\.mjs takes 'half'/);
  },
);

test('an entry of include that matches no file is named, and no other is', () => {
  const include = [
    'Src',
    'src ',
    'lib/**/*.ts',
    'src',
    './src/*.js',
    'p',
    'node_modules/p/**',
    '!gone',
  ];
  const project = createProject({
    'package.json': { expropriate: { include } },
    'src/m.js': 'const a = 1;',
    'lib/m.js': 'const a = 1;',
    'node_modules/p/index.js': '',
  });
  for (const args of [['list'], ['types'], ['run', 'node', '-v']]) {
    const { stderr } = project.pass([CLI, ...args], OFF);
    const named = [
      ...stderr.matchAll(
        /UNMATCHED_INCLUDE: the entry "(.*?)" of the option "include" in package\.json/g,
      ),
    ];
    assert.deepEqual(
      named.map(([, entry]) => entry),
      include.slice(0, 3),
    );
  }
});

test('list says why a path gave nothing', () => {
  const project = createProject({
    'package.json': { expropriate: { exclude: ['built'] } },
    'built/m.js': 'const a = 1;',
    'pictures/a.png': '',
    'blank.js': '',
    'Wide.vue': Buffer.from('\ufeff<script>const a = 1;</script>', 'utf16le'),
  });
  const printed = (path) => Object.values(project.run([CLI, 'list', path], OFF)).join(' ');
  assert.match(
    printed('built'),
    /all its files are left alone\. built\/m\.js is, since the option "exclude" in package\.json/,
  );
  assert.match(printed('pictures'), /pictures: it has no JavaScript/);
  assert.match(printed('blank.js'), /declares nothing/);
  assert.match(printed('Wide.vue'), /^1 .*Wide\.vue: .*it is UTF-16/);
});

/** Each does no more than start its tests in the way of the real one. */
const RUNNERS = {
  'jest.js': `import('./node_modules/jest-runner/build/index.js');`,
  'node_modules/jest-runner/build/index.js': '',
  'vitest.js': `const env = { ...process.env, VITEST_MODE: 'RUN' };
    require('node:child_process').execFileSync(process.execPath, ['-e', ''], { env });`,
};

for (const [command, files, fix] of [
  [
    'vitest',
    { 'vite.config.mts': 'export default {};' },
    /In vite\.config\.mts, import expropriate from/,
  ],
  [
    'vitest',
    { 'vitest.config.cjs': 'module.exports = {};' },
    /In vitest\.config\.cjs, write const expropriate = require/,
  ],
  ['vitest --config unit.ts', { 'unit.ts': 'export default {};' }, /In unit\.ts, import/],
  ['vitest', {}, /In a new vitest\.config\.js, import/],
  [
    'jest',
    { 'jest.config.ts': 'export default {};' },
    /In jest\.config\.ts, .* export default withExpropriate\(config\)/,
  ],
  [
    'jest',
    { 'jest.config.cjs': 'module.exports = {};' },
    /In jest\.config\.cjs, .* module\.exports = require/,
  ],
  ['jest --config e2e.json', { 'e2e.json': {} }, /Move e2e\.json to e2e\.mjs/],
  ['jest', { 'package.json': { type: 'module' } }, /In a new jest\.config\.js, .* export default/],
  [
    'jest',
    { 'package.json': { jest: {} } },
    /Move the key "jest" of package\.json to jest\.config\.mjs/,
  ],
]) {
  test(`the fix for ${command} with ${JSON.stringify(files)} is written for that config`, () => {
    const [name, ...args] = command.split(' ');
    const project = createProject({ ...files, ...RUNNERS });
    assert.match(project.pass([CLI, 'run', 'node', `./${name}.js`, ...args], OFF).stderr, fix);
  });
}

test('a build for tests is not told that it is in production', () => {
  const tools = [
    'node_modules/@playwright/test/cli.js',
    'node_modules/storybook/bin/index.js',
    'node_modules/vite/bin/vite.js',
  ];
  const project = createProject(
    Object.fromEntries(tools.map((file) => [file, `require('expropriate/vite')();`])),
  );
  const isWarned = (file, env) =>
    /IN_PRODUCTION/.test(project.pass([file], { NODE_ENV: 'production', ...env }).stderr);
  assert.deepEqual(
    tools.map((file) => isWarned(file)),
    [false, false, true],
  );
  assert.equal(isWarned(tools[2], { STORYBOOK: 'true' }), false);
});
