import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CLI, createProject, environment, NODE, OFF, ROOT } from '../support/project';

const SOURCES = {
  'src/a.mjs': `import { sep } from 'node:path';\n// @expropriate\nfunction tagged() {}\nconst closed = 1;\nthrow new Error('ran');`,
  'src/b.ts': 'interface T {}\nexport let count: number = 0;',
  'src/none.cjs': '// @expropriate none',
  'src/types.d.ts': 'declare const x: 1;',
  'node_modules/p/index.js': 'const hidden = 1;',
};

function cli(files = SOURCES) {
  const project = createProject(files);
  return {
    ...project,
    cli: (args, env = {}, options = {}) => project.run([CLI, ...args], { ...OFF, ...env }, options),
  };
}

test('--help, --version and wrong usage', () => {
  const { cli: run } = cli();
  assert.match(run(['--help']).stdout, /^Usage: expropriate/);
  assert.equal(run(['list', '-h']).stdout, run(['--help']).stdout);
  assert.equal(run(['--version']).stdout, `${require('../../package.json').version}\n`);
  assert.equal(run([]).status, 2);
  for (const [args, message] of [
    [['nope'], 'unknown command nope'],
    [['--nope'], 'unknown flag --nope'],
    [['list', '--jsno'], 'unknown flag --jsno'],
    [['types', '--out'], '--out needs a value'],
    [['types', '--out', '.'], "--out . holds the project's own sources"],
    [['show'], 'show takes one file'],
    [['run'], 'run needs a command'],
  ]) {
    assert.deepEqual(run(args), {
      status: 2,
      stdout: '',
      stderr: `expropriate: ${message}. See expropriate --help.\n`,
    });
  }
});

test('run turns the hook on, keeps NODE_OPTIONS and arguments, and forwards the exit code', () => {
  const { cli: run } = cli({
    'm.cjs': 'const x = 1;',
    'main.cjs': `console.log(JSON.stringify([require('expropriate').expropriate(require('./m.cjs')).x, process.title, process.argv.slice(2)])); process.exit(7);`,
  });
  const args = ['a b', '$HOME', '"; echo no', '*', '--help', ''];
  const { status, stdout } = run(['run', 'node', 'main.cjs', ...args], {
    NODE_OPTIONS: '--title=kept',
  });
  assert.deepEqual([status, JSON.parse(stdout)], [7, [1, 'kept', args]]);
  assert.deepEqual(run(['run', 'no-such-command']), {
    status: 127,
    stdout: '',
    stderr: 'expropriate: no-such-command: no such command. Is it installed?\n',
  });
});

test('run works when it is installed under a path with spaces and quotes', () => {
  const project = createProject({ 'm.cjs': '// @expropriate\nconst x = 1;' }, [
    'cross-spawn',
    'acorn',
    'magic-string',
  ]);
  const home = project.at('my "tools" here');
  for (const name of ['dist', 'register.cjs', 'loader.mjs', 'package.json']) {
    cpSync(join(ROOT, name), join(home, name), { recursive: true });
  }
  assert.equal(
    project.pass([join(home, 'dist/cli/bin.js'), 'run', 'node', '-p', `require('./m.cjs').x`], OFF)
      .stdout,
    '1\n',
  );
});

for (const [name, handler, expected] of [
  ['to a command that handles it', `process.on('SIGTERM', () => process.exit(3));`, [3, null]],
  ['and dies of it when the command does', '', [null, 'SIGTERM']],
]) {
  test(`run forwards a signal ${name}`, async () => {
    const program = `${handler} setTimeout(() => {}, 30000); console.log('ready');`;
    const child = spawn(NODE, [CLI, 'run', 'node', '-e', program], {
      cwd: createProject({}).dir,
      env: environment(OFF),
    });
    await once(child.stdout, 'data');
    child.kill('SIGTERM');
    assert.deepEqual(await once(child, 'close'), expected);
  });
}

test("list shows the project's files without running them", () => {
  const { status, stdout, stderr } = cli().cli(['list']);
  assert.deepEqual([status, stderr], [0, '']);
  assert.equal(
    stdout,
    `src/a.mjs
     1  import    sep     open
     3  function  tagged  published
     4  const     closed  closed
src/b.ts
     2  let       count  open
src/none.cjs
  skipped: it is marked '@expropriate none'. Remove that mark.
`,
  );
});

test('list --json is a manifest', () => {
  const { version, files } = JSON.parse(
    cli({ ...SOURCES, 'package.json': { expropriate: { prefix: '$' } } }).cli([
      'list',
      '--json',
      'src/a.mjs',
    ]).stdout,
  );
  assert.deepEqual([version, files.length, files[0].file], [1, 1, 'src/a.mjs']);
  assert.deepEqual(files[0].bindings[1], {
    name: 'tagged',
    kind: 'function',
    line: 3,
    open: true,
    published: true,
    publishedAs: '$tagged',
    tagged: true,
  });
});

test('list reports a missing file, a syntax error and a bad mark in a line each, and goes on', () => {
  const { cli: run } = cli({
    'broken.js': 'const = 1;',
    'marked.js': '\n// @expropriate al',
    'good.js': 'const ok = 1;',
  });
  const { status, stdout, stderr } = run([
    'list',
    'absent.js',
    'broken.js',
    'marked.js',
    'good.js',
  ]);
  assert.equal(status, 1);
  assert.match(stdout, /good\.js\n +1 +const +ok +open/);
  assert.match(
    stderr,
    /^expropriate: absent\.js: no such file.*\nexpropriate: broken\.js: .*Unexpected token \(1:6\).*\nexpropriate: marked\.js:2: 'al'.*\n$/,
  );
  assert.equal(run(['list', 'marked.js']).status, 1);
});

test('show prints the transformed source', () => {
  const { cli: run } = cli({ 'm.cjs': 'const x = 1;\n', 'broken.js': '(' });
  assert.match(run(['show', 'm.cjs']).stdout, /^let {3}x = 1;\n\n;.*__expropriate__\.cjs\(/);
  for (const file of ['absent.js', 'broken.js']) {
    const { status, stdout, stderr } = run(['show', file]);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, new RegExp(`^expropriate: ${file}.*\\n$`));
  }
});

test('repl, when piped, reads and writes the live bindings', () => {
  const { cli: run } = cli({
    'm.mjs': 'const RATE = 2; setInterval(() => {}, 1000); const scale = (n) => n * RATE;',
    'broken.mjs': '(',
  });
  assert.deepEqual(run(['repl', 'm.mjs'], {}, { input: 'scale(2)\nRATE = 10\nscale(2)\n' }), {
    status: 0,
    stdout: '4\n10\n20\n',
    stderr: '',
  });
  assert.match(
    run(['repl', 'broken.mjs']).stderr,
    /^expropriate: broken\.mjs did not load: SyntaxError.*\n$/,
  );
});

test('types writes, checks, and removes only its own files', () => {
  const project = cli({ 'src/a.mjs': 'export const a = 1;', 'src/b.mjs': 'export const b = 1;' });
  const { cli: run, at, write, read } = project;
  assert.equal(run(['types', '--check']).status, 1);
  assert.ok(!existsSync(at('.expropriate')));
  assert.equal(run(['types']).status, 0);
  assert.match(read('.expropriate/.gitignore'), /^\*$/m);
  write({
    'tsconfig.json': { compilerOptions: { allowJs: true }, include: ['src', '.expropriate/**/*'] },
  });
  assert.deepEqual(run(['types', '--check']), { status: 0, stdout: '', stderr: '' });

  write({
    '.expropriate/node_modules/_types/_src/mine.ts': 'mine',
    'src/a.mjs': 'export const a = (',
    'src/b.mjs': '// @expropriate none',
    'src/c.mjs': 'export {};',
  });
  assert.match(run(['types', '--check']).stderr, /_b\.mjs.* is out of date/);
  const { status, stderr } = run(['types']);
  assert.equal(status, 1);
  assert.match(stderr, /^expropriate: src\/a\.mjs: .*\n$/);
  assert.deepEqual(
    ['mine.ts', '_a.mjs.copy.mjs', '_b.mjs.copy.mjs', '_c.mjs.copy.mjs'].map((name) =>
      existsSync(at('.expropriate/node_modules/_types/_src', name)),
    ),
    [true, true, false, true],
  );

  write({ 'out/node_modules/_types/_src/_c.mjs.copy.mjs': 'mine' });
  assert.match(
    run(['types', '--out', 'out', 'src/c.mjs']).stderr,
    /_c\.mjs\.copy\.mjs: expropriate did not write this file/,
  );
  assert.deepEqual(
    [read('out/node_modules/_types/_src/_c.mjs.copy.mjs'), existsSync(at('out/.gitignore'))],
    ['mine', false],
  );
});

test('node --test does not run the generated copies of tests', () => {
  const text = `import { test } from 'node:test'; test('once', () => {});`;
  const project = cli({ 'test/a.mjs': text, 'test-b.mjs': text, 'c.test.mjs': text });
  assert.match(project.cli(['types']).stdout, /3 described/);
  assert.match(project.pass(['--test', '--test-reporter=tap'], OFF).stdout, /^# tests 3$/m);
});

test('types --watch follows a new file in a new folder', { timeout: 30_000 }, async () => {
  const project = createProject({ 'a.mjs': 'export const a = 1;' });
  const child = spawn(NODE, [CLI, 'types', '--watch'], {
    cwd: project.dir,
    env: environment(OFF),
    timeout: 25_000,
  });
  for await (const chunk of child.stdout) {
    if (String(chunk).includes('2 described')) break;
    project.write({ 'lib/b.mjs': 'const fresh = 1; export {};' });
  }
  child.kill();
  assert.match(project.read('.expropriate/node_modules/_types/_lib/_b.mjs.names.mts'), /fresh/);
});

test('the example of tests inside sources runs them', () => {
  const project = createProject({});
  cpSync(join(ROOT, 'examples/inline-tests'), project.dir, { recursive: true });
  const { stdout } = project.pass(
    [CLI, 'run', 'node', '--test', '--test-reporter=tap', 'inline.test.js'],
    OFF,
  );
  assert.match(stdout, /ok 1 - src\/slug\.js:8 testWordsDropPunctuation[^]*^# pass 2$/m);
});
