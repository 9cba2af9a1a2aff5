// The rarer cases of the command.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { test } from 'node:test';
import { CLI, createProject, environment, NODE, OFF } from '../support/project';

/** `preload` is a script that runs before the command. */
function command(files = {}, preload = '') {
  const project = createProject({ ...files, 'node_modules/preload.cjs': preload });
  const prefix = ['-r', project.at('node_modules/preload.cjs'), CLI];
  return {
    ...project,
    cli: (args, options = {}) => project.run([...prefix, ...args], OFF, options),
    start: (args) => spawn(NODE, [...prefix, ...args], { cwd: project.dir, env: environment(OFF) }),
    generated: (folder = '.expropriate') =>
      fs
        .readdirSync(project.at(folder, 'node_modules/_types'), { recursive: true })
        .filter((name) => name.includes('.copy.'))
        .sort(),
  };
}

const SOURCE = 'const hidden = 1; export {};';

for (const [args, message] of [
  [['list', '--json=yes'], '--json takes no value'],
  [['run', '--fast'], 'unknown flag --fast'],
  [['types', '--watch', '--check'], '--watch and --check cannot be combined'],
]) {
  test(`wrong usage: ${message}`, () => {
    const { status, stderr } = command().cli(args);
    assert.deepEqual([status, stderr], [2, `expropriate: ${message}. See expropriate --help.\n`]);
  });
}

test('a wrong option is one line, and a fault of ours keeps its stack', () => {
  const wrong = command({ 'package.json': { expropriate: { prefix: 1 } } }).cli(['list']);
  assert.equal(wrong.status, 1);
  assert.match(wrong.stderr, /^expropriate: Invalid option "prefix".*\n$/);

  const fault = command({}, `process.stdout.write = () => { throw new Error('fault'); };`);
  assert.match(fault.cli(['list']).stderr, /Error: fault\n +at /);
});

test('a package.json that is not JSON is an error only if it has our options', () => {
  const status = (text) => createProject({ 'package.json': text }).run([CLI, 'list'], OFF);
  assert.equal(status('{ "name": ').status, 0);
  assert.match(status('{ "expropriate": { ').stderr, /the file is not JSON/);
});

test('a reader that closes the pipe is no failure, and a full disk is', async () => {
  const project = command({ 'a.js': SOURCE });
  const child = project.start(['list']);
  child.stdout.destroy();
  assert.deepEqual(await once(child, 'exit'), [0, null]);

  const full = project.cli(['list'], { stdio: ['ignore', fs.openSync('/dev/full', 'w'), 'pipe'] });
  assert.notEqual(full.status, 0);
  assert.match(full.stderr, /ENOSPC/);
});

test('list shows a prefix, a global, and why a named file is skipped', () => {
  const { cli } = command({
    'package.json': { expropriate: { prefix: '$', exclude: ['b.js'] } },
    'a.js': '// @expropriate intrusive\n// @expropriate\nconst a = Date;',
    'b.js': SOURCE,
  });
  const { stdout } = cli(['list', 'a.js', 'b.js']);
  assert.match(stdout, /3 +const +a +published as \$a\n +- +global +Date +open/);
  assert.match(stdout, /b\.js\n +skipped: the option "exclude"/);
});

test('a long run counts its files on a terminal, and clears the count', () => {
  const slowTerminal = 'process.stderr.isTTY = true; let now = 0; Date.now = () => (now += 500);';
  const { stderr } = command({ 'a.js': SOURCE }, slowTerminal).cli(['list']);
  assert.equal(stderr, '\r\x1b[K0 of 1 files\r\x1b[K');
});

test('repl reports a missing file, says when nothing is open, and has replaceImports', () => {
  const files = { 'empty.cjs': '', 'm.cjs': `const { sep } = require('path');` };
  const { cli } = command(files, 'process.stdout.isTTY = true;');
  assert.match(cli(['repl', 'absent.js']).stderr, /absent\.js: no such file/);
  assert.match(cli(['repl', 'empty.cjs']).stdout, /empty\.cjs: no open bindings/);

  const input = `void replaceImports(require.resolve('./m.cjs'), { path: { sep: 'fa' + 'ke' } })\nsep\n`;
  assert.match(cli(['repl', 'm.cjs'], { input }).stdout, /'fake'/);
});

test('run takes `--`, and adds its preload once when it runs itself', () => {
  const print = ['node', '-p', `process.env.NODE_OPTIONS.split('--require').length - 1`];
  assert.equal(command().cli(['run', '--', 'node', CLI, 'run', ...print]).stdout, '1\n');
});

test('run exits as a shell does for a file that cannot run, and for a killed command', () => {
  const { cli } = command({ 'notes.txt': '' });
  const refused = cli(['run', './notes.txt']);
  assert.equal(refused.status, 126);
  assert.match(refused.stderr, /notes\.txt: .*EACCES/);
  assert.equal(cli(['run', 'node', '-e', `process.kill(process.pid, 'SIGKILL')`]).status, 137);
});

for (const [isTerminal, expected] of [
  [false, 3],
  [true, 4],
]) {
  test(`run ${isTerminal ? 'leaves Ctrl-C to a terminal' : 'forwards SIGINT'}`, async () => {
    const program = `process.on('SIGINT', () => process.exit(3)).on('SIGTERM', () => process.exit(4));
      setInterval(() => {}, 1000); console.log('ready');`;
    const project = command({}, `require('node:tty').isatty = () => ${isTerminal};`);
    const child = project.start(['run', 'node', '-e', program]);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    if (isTerminal) setTimeout(() => child.kill('SIGTERM'), 300);
    assert.deepEqual(await once(child, 'exit'), [expected, null]);
  });
}

test('run forwards SIGUSR1, and leaves stdin to its command', async () => {
  const program = `process.on('SIGUSR1', () => process.stdin.pipe(process.stdout));
    setTimeout(() => process.exit(1), 20_000); console.log('ready');`;
  const child = command().start(['run', 'node', '-e', program]);
  await once(child.stdout, 'data');
  child.stdin.write('typed');
  child.kill('SIGUSR1');

  const [echo] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  child.kill();
  assert.equal(String(echo), 'typed');
});

test('run starts a runner where no temporary folder can be made', () => {
  const project = createProject({ 'jest.js': `console.log('started');` });
  const env = { ...OFF, TMPDIR: project.at('absent') };
  const result = project.run([CLI, 'run', 'node', 'jest.js'], env);
  assert.deepEqual(result, { status: 0, stdout: 'started\n', stderr: '' });
});

test('types reads each folder of the project once', () => {
  const spy = `const fs = require('node:fs'), read = fs.readdirSync;
    fs.readdirSync = (folder, options) => (console.error(folder), read(folder, options));`;
  const project = command({ 'tsconfig.json': {}, 'src/a.ts': SOURCE, 'src/b/c.ts': SOURCE }, spy);
  const folders = project.cli(['types']).stderr.trim().split('\n');
  assert.deepEqual(folders, [project.dir, project.at('src'), project.at('src/b')]);
  assert.equal(project.generated().length, 2);
});

test('types with paths describes a named file, keeps the rest, and refuses what is outside', () => {
  const project = command({
    'app/package.json': {},
    'app/tsconfig.json': { include: ['src'] },
    'app/src/a.ts': SOURCE,
    'app/unlisted.ts': SOURCE,
    'outside.ts': SOURCE,
  });
  const cli = (...paths) => project.cli(['types', ...paths], { cwd: project.at('app') });
  cli();
  assert.equal(cli('unlisted.ts').status, 0);
  assert.deepEqual(project.generated('app/.expropriate'), [
    '_src/_a.ts.copy.ts',
    '_unlisted.ts.copy.ts',
  ]);
  assert.match(cli('../outside.ts').stderr, /outside\.ts: it is outside the project/);
});

test('types leaves links and installed packages in its folder alone', () => {
  const project = command({ 'a.ts': SOURCE });
  project.cli(['types']);
  const stale = project.read('.expropriate/node_modules/_types/_a.ts.copy.ts');
  project.write({
    '.expropriate/node_modules/package/kept.ts': stale,
    'node_modules/target.ts': stale,
  });
  project.link('.expropriate/node_modules/_types/link.ts', project.at('node_modules/target.ts'));

  assert.match(project.cli(['types']).stdout, /0 written, 0 removed/);
});

for (const [name, target, status] of [
  ['.gitignore', 'mine/notes.txt', 0],
  ['.gitignore', 'mine/absent', 0],
  ['expropriate.d.cts', 'mine/notes.txt', 1],
  ['node_modules', 'mine', 1],
  ['node_modules/_types/_src', 'mine', 1],
  ['node_modules/_types/_src/_a.ts.copy.ts', 'mine/absent', 1],
]) {
  test(`types does not write through a link from ${name} to ${target}`, () => {
    const project = command({ 'src/a.ts': SOURCE, 'mine/notes.txt': 'mine' });
    project.link(`.expropriate/${name}`, project.at(target));

    const result = project.cli(['types']);
    assert.equal(result.status, status);
    assert.equal(result.stderr.includes(`${name}: expropriate did not write`), status === 1);
    assert.deepEqual(fs.readdirSync(project.at('mine')), ['notes.txt']);
    assert.equal(project.read('mine/notes.txt'), 'mine');
  });
}

test("types adds no settings to a folder of the user's, and removes none of its subfolders", () => {
  const project = command({ 'a.ts': SOURCE, 'out/mine.ts': '' });
  project.cli(['types', '--out', 'out/inner']);
  fs.mkdirSync(project.at('out/empty'));

  assert.match(project.cli(['types', '--out', 'out']).stdout, /0 removed/);
  const names = fs.readdirSync(project.at('out')).sort();
  assert.deepEqual(names, ['empty', 'expropriate.d.cts', 'inner', 'mine.ts', 'node_modules']);
});

test('types follows `paths` from a tsconfig in a test folder, past a reference that is gone', () => {
  const project = command({
    'tsconfig.json': { files: [], references: [{ path: 'gone' }, { path: 'test' }] },
    'test/tsconfig.json': { compilerOptions: { noEmit: true, paths: { '@/*': ['../src/*'] } } },
    'test/a.test.ts': `import '@/used';`,
    'src/used.ts': SOURCE,
    'src/unused.ts': SOURCE,
  });
  const { stdout } = project.cli(['types']);
  assert.match(stdout, /In test\/tsconfig\.json, set "include": .*"\.\.\/\.expropriate\/\*\*\/\*"/);
  assert.deepEqual(project.generated(), ['_src/_used.ts.copy.ts', '_test/_a.test.ts.copy.ts']);
});

test('types says that a tsconfig is UTF-16', () => {
  const { cli } = command({ 'tsconfig.json': Buffer.from('\ufeff{}', 'utf16le') });
  assert.match(cli(['types']).stderr, /tsconfig\.json is passed over: it is UTF-16/);
});

test('types works in a folder that has no package.json', () => {
  const project = command({ 'tsconfig.json': {}, 'a.ts': SOURCE });
  fs.rmSync(project.at('package.json'));
  assert.equal(project.cli(['types']).status, 0);
  assert.deepEqual(project.generated(), ['_a.ts.copy.ts']);
});
