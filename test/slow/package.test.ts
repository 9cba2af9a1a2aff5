// The package as a user gets it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { bin, environment, OFF, ROOT, temporaryFolder, TOOL_NODE, TOOLS } from '../support/project';

const run = (cwd, command, ...args) =>
  String(
    execFileSync(command, args, {
      cwd,
      env: environment({ ...OFF, NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS }),
      stdio: 'pipe',
    }),
  );

// A clone of the files as they are now, so that packing does not rebuild dist/ under other tests.
const clone = temporaryFolder();
let tarball;

before(() => {
  const files = run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').split(
    '\n',
  );
  for (const file of files.filter((each) => each && fs.existsSync(join(ROOT, each)))) {
    fs.cpSync(join(ROOT, file), join(clone, file));
  }
  run(clone, 'git', 'init', '--quiet');
  run(clone, 'git', 'add', '.');
  run(
    clone,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Copy',
  );
  run(clone, 'npm', 'ci');
  tarball = join(clone, run(clone, 'npm', 'pack', '--silent').trim().split('\n').at(-1));
});

function copyOfExample() {
  const dir = temporaryFolder();
  fs.cpSync(join(clone, 'examples/shop'), dir, {
    recursive: true,
    filter: (path) => !path.includes('node_modules'),
  });
  return dir;
}

function installAndTest(specifier) {
  const dir = copyOfExample();
  run(dir, 'npm', 'install', '--save-dev', specifier);
  const bytes = fs
    .readdirSync(join(dir, 'node_modules'), { recursive: true })
    .reduce((sum, file) => {
      const stats = fs.lstatSync(join(dir, 'node_modules', file));
      return sum + (stats.isFile() ? stats.size : 0);
    }, 0);
  assert.match(run(dir, 'npm', 'test'), /pass 4\n. fail 0/);
  return { dir, bytes };
}

test('the tarball runs the main job, in at most 4 MB, with no bundler or runner', (t) => {
  const { dir, bytes } = installAndTest(tarball);
  const packages = run(dir, 'npm', 'ls', '--all', '--parseable').trim().split('\n').slice(1);
  t.diagnostic(`${bytes} bytes in ${packages.length} packages`);
  assert.ok(bytes <= 4_000_000, `${bytes} bytes`);
  assert.deepEqual(
    packages.filter((each) =>
      /(vite|vitest|jest|webpack|rollup|esbuild|browserify|typescript)$/.test(each),
    ),
    [],
  );
  fs.writeFileSync(join(dir, 'a.ts'), '// @expropriate intrusive\nconst a: number = Date.now();');
  assert.match(
    run(dir, 'npx', '--no', 'expropriate', 'list', 'a.ts'),
    /const +a +open\n.*global +Date/,
  );
});

test("the manual's line for pnpm runs the main job", () => {
  const manual = fs.readFileSync(join(ROOT, 'docs/setups.md'), 'utf8');
  const [, line] = /`pnpm (add .*?)`/.exec(manual);
  const pnpm = (dir, ...args) => run(dir, TOOL_NODE, join(TOOLS, 'pnpm/bin/pnpm.mjs'), ...args);

  const dir = copyOfExample();
  const store = ['--store-dir', temporaryFolder()];
  pnpm(dir, ...line.replace('/path/to/expropriate', clone).split(' '), ...store);
  assert.match(run(dir, 'npm', 'test'), /pass 4\n. fail 0/);
});

test('a git URL runs the main job', () => {
  assert.ok(installAndTest(`git+${pathToFileURL(clone)}`).bytes > 0);
});

test('the demo shows both runs in a fresh clone', () => {
  assert.match(
    run(clone, 'npm', 'run', 'demo'),
    /ENABLE=false[^]*does not provide an export named 'roundCents'[^]*ENABLE=true[^]*pass 4/,
  );
});

test('publint is clean', () => {
  assert.match(
    run(clone, process.execPath, bin('publint'), 'run', '--strict', '--level', 'warning', tarball),
    /All good/,
  );
});

test('are-the-types-wrong is clean', () => {
  assert.match(
    run(clone, process.execPath, bin('@arethetypeswrong/cli', 'attw'), tarball),
    /No problems found/,
  );
});
