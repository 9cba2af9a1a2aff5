import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { createProject, environment, HOOK, NODE } from '../support/project';

const FOLDER = 'node_modules/.cache/expropriate';
const FILES = {
  'a.mjs': '// @expropriate\nconst a = 1;\n// @expropriate\nvoid 0;',
  'b.cjs': '// @expropriate al\nconst b = 2;',
  'main.mjs': `import * as a from './a.mjs'; import b from './b.cjs'; import { expropriate } from 'expropriate';
    console.log(Object.keys(a).join(), expropriate(a).a, expropriate(b).b);`,
  // Runs on the hooks thread too, where there is one.
  'spy.cjs': `const M = require('node:module'), load = M.prototype.load;
    M.prototype.load = function (file) { if (/node_modules.(acorn|magic-string)/.test(file)) require('node:fs').appendFileSync('parsed.log', 'x'); return load.call(this, file); };`,
};

function cached(files = {}) {
  const project = createProject({ ...FILES, ...files });
  const run = (preloads = []) => {
    fs.rmSync(project.at('parsed.log'), { force: true });
    const { stdout, stderr } = project.pass(['-r', './spy.cjs', ...preloads, ...HOOK, 'main.mjs']);
    return {
      stdout,
      warnings: stderr.split('\n').filter(Boolean).sort(),
      parsed: fs.existsSync(project.at('parsed.log')),
    };
  };
  const entries = (folder = FOLDER) =>
    fs
      .readdirSync(project.at(folder))
      .filter((name) => name.endsWith('.pack'))
      .map((name) => project.at(folder, name));
  return { ...project, run, entries };
}

test('a warm run loads no parser, and prints the same warnings', () => {
  const { run } = cached();
  const cold = run();
  assert.deepEqual([cold.stdout, cold.warnings.length, cold.parsed], ['a 1 2\n', 2, true]);
  assert.deepEqual(run(), { ...cold, parsed: false });
});

test('it goes by content and options, and not by time', () => {
  const { run, at, write } = cached();
  const time = new Date(2020, 0);
  fs.utimesSync(at('b.cjs'), time, time);
  run();
  write({ 'b.cjs': FILES['b.cjs'].replace('2', '3') });
  fs.utimesSync(at('b.cjs'), time, time);
  assert.equal(run().stdout, 'a 1 3\n');
  write({ 'package.json': { expropriate: { prefix: '_' } } });
  assert.equal(run().stdout, '_a 1 3\n');
});

for (const [name, damage] of Object.entries({
  'cut short': (text) => text.replace(/[^]{9}(?=\0|$)/g, ''),
  empty: () => '',
  'changed, and still valid JSON': (text) => text.replaceAll('let  ', 'const'),
})) {
  test(`an entry that is ${name} is ignored and mended`, () => {
    const { run, entries } = cached();
    const cold = run();
    for (const entry of entries()) fs.writeFileSync(entry, damage(fs.readFileSync(entry, 'utf8')));
    assert.deepEqual(run(), cold);
    assert.equal(run().parsed, false);
  });
}

const failingWrite = (action) => `const fs = require('node:fs'), append = fs.appendFileSync;
  fs.appendFileSync = (file, text) => { if (!String(file).endsWith('.pack')) return append(file, text); append(file, text.slice(0, 50)); ${action} };`;

test('a full or read-only disk costs time only', () => {
  for (const code of ['ENOSPC', 'EROFS']) {
    const { run } = cached({
      'disk.cjs': failingWrite(`throw Object.assign(new Error(), { code: '${code}' });`),
    });
    assert.equal(run(['-r', './disk.cjs']).stdout, 'a 1 2\n');
    const after = run();
    assert.deepEqual([after.stdout, after.parsed], ['a 1 2\n', true]);
  }
  assert.equal(
    cached({ 'node_modules/.cache': 'a file, so that the folder cannot be made' }).run().stdout,
    'a 1 2\n',
  );
});

test('a process that is killed in the middle of a write harms no other', () => {
  const project = cached({ 'kill.cjs': failingWrite(`process.kill(process.pid, 'SIGKILL');`) });
  assert.throws(() => project.run(['-r', './kill.cjs']));
  assert.equal(fs.statSync(project.entries()[0]).size, 50);
  assert.equal(project.run().stdout, 'a 1 2\n');
  assert.equal(project.run().parsed, false);
});

test('20 processes may write at once', async () => {
  const { dir, run } = cached();
  const start = () =>
    promisify(execFile)(NODE, [...HOOK, 'main.mjs'], { cwd: dir, env: environment() });
  const results = await Promise.all(Array.from({ length: 20 }, start));
  assert.deepEqual(new Set(results.map(({ stdout }) => stdout)), new Set(['a 1 2\n']));
  assert.equal(run().parsed, false);
});

test('the option turns it off or moves it', () => {
  const off = cached({ 'package.json': { expropriate: { cache: false } } });
  off.run();
  assert.deepEqual([off.run().parsed, fs.existsSync(off.at(FOLDER))], [true, false]);
  const moved = cached({ 'package.json': { expropriate: { cache: 'tmp/cache' } } });
  moved.run();
  assert.ok(
    moved.entries('tmp/cache/expropriate-cache').length > 0 && !fs.existsSync(moved.at(FOLDER)),
  );
});

test(
  'the default folder is not used if others can write to it',
  { skip: process.platform === 'win32' && 'Windows has no such mode' },
  () => {
    const { run, at } = cached();
    run();
    fs.chmodSync(at(FOLDER), 0o777);
    assert.equal(run().parsed, true);
  },
);

test(
  'whatever the umask, only its owner can write an entry, and any other entry is not read',
  { skip: process.platform === 'win32' && 'Windows has no such modes' },
  () => {
    for (const [options, folder] of [
      [{}, FOLDER],
      [{ cache: 'chosen' }, 'chosen/expropriate-cache'],
    ]) {
      const { run, at } = cached({
        'package.json': { expropriate: options },
        'open.cjs': 'if (require("node:worker_threads").isMainThread) process.umask(0);',
      });
      const paths = () => ['', ...fs.readdirSync(at(folder))].map((name) => at(folder, name));
      const writable = () => paths().filter((path) => fs.statSync(path).mode & 0o022);

      const cold = run(['-r', './open.cjs']);
      assert.ok(paths().some((path) => path.endsWith('.code')));
      assert.deepEqual(writable(), []);

      const entries = paths().filter((path) => /\.(?:pack|code)$/.test(path));
      for (const path of entries) fs.chmodSync(path, 0o666);
      assert.deepEqual(run(['-r', './open.cjs']), cold);
      assert.deepEqual(
        writable().filter((path) => path.endsWith('.pack')),
        [],
      );
    }
  },
);

test('a file that keeps changing does not make the cache grow', () => {
  const { openCache } = require('../../src/pipeline/cache/packs');
  const { dir, at, entries } = cached();
  const slot = () =>
    openCache({ root: dir, file: at('package.json'), options: {} }, '1')(at('m.js'), 'variant');
  for (let n = 0; n < 500; n++) slot().write([`text ${n}`], `value ${n}`);
  assert.deepEqual(
    [slot().read(['text 499']), slot().read(['text 498'])],
    ['value 499', undefined],
  );
  assert.ok(fs.readFileSync(entries()[0], 'utf8').split('\0').length < 40);
  const otherVersion = openCache({ root: dir, file: at('package.json'), options: {} }, '2');
  assert.equal(otherVersion(at('m.js'), 'variant').read(['text 499']), undefined);
});

test('pruning keeps the newest packs, and touches nothing else', () => {
  const { pruneIfDue } = require('../../src/pipeline/cache/pruning');
  const { dir, at } = createProject({ 'notes.txt': 'x'.repeat(100) });
  const names = Array.from({ length: 5001 }, (_, n) => `${String(n).padStart(16, '0')}.pack`);
  const writePack = (age, size) => {
    fs.writeFileSync(at(names[age]), '');
    fs.truncateSync(at(names[age]), size);
    const time = new Date(Date.now() - age * 60_000);
    fs.utimesSync(at(names[age]), time, time);
  };
  const left = () => {
    fs.rmSync(at('last-pruned'), { force: true });
    pruneIfDue(dir);
    return fs.readdirSync(dir).filter((name) => /\.(pack|txt)$/.test(name));
  };

  names.forEach((_, age) => writePack(age, 0));
  assert.deepEqual(left(), [...names.slice(0, 5000), 'notes.txt']);
  for (const age of [0, 1, 2]) writePack(age, 25 * 1024 * 1024);
  assert.deepEqual(left(), [...names.slice(0, 2), 'notes.txt']);

  // One that is listed and then not found, as when another process has just removed it.
  fs.symlinkSync(at('gone'), at(names[2]));
  assert.deepEqual(left(), [...names.slice(0, 3), 'notes.txt']);
});

function writeOneEntry({ dir, at }, cache) {
  const { openCache } = require('../../src/pipeline/cache/packs');
  const opened = openCache({ root: dir, file: at('package.json'), options: { cache } }, '1');
  opened?.(at('m.js'), 'variant').write(['text'], 'value');
  return opened !== undefined;
}

for (const [name, { cache, mine, link, isUsed }] of Object.entries({
  'the folder that the option names': { cache: 'data', mine: 'data', isUsed: true },
  'a folder that has the name of our subfolder': { cache: 'data', mine: 'data/expropriate-cache' },
  'a folder behind a link of that name': {
    cache: 'data',
    mine: 'x',
    link: 'data/expropriate-cache',
  },
  'a folder behind a link in the default place': { mine: 'x', link: FOLDER, isUsed: true },
})) {
  test(`a user's files stay in ${name}`, () => {
    const project = createProject({ [`${mine}/2024.pack`]: '', [`${mine}/last-pruned`]: 'mine' });
    fs.truncateSync(project.at(mine, '2024.pack'), 65 * 1024 * 1024);
    fs.utimesSync(project.at(mine, 'last-pruned'), 0, 0);
    if (link) project.link(link, project.at(mine));

    assert.equal(writeOneEntry(project, cache), isUsed ?? false);
    const names = fs.readdirSync(project.at(mine)).filter((each) => each !== 'expropriate-cache');
    assert.deepEqual(names, ['2024.pack', 'last-pruned']);
    assert.equal(project.read(`${mine}/last-pruned`), 'mine');
  });
}

test('a link in place of a file of the cache is neither written through nor removed', () => {
  const project = cached({ 'notes.txt': 'mine' });
  project.run();
  fs.utimesSync(project.at('notes.txt'), 0, 0);
  fs.chmodSync(project.at('notes.txt'), 0o666);
  const links = fs.readdirSync(project.at(FOLDER)).map((name) => `${FOLDER}/${name}`);
  for (const link of links) {
    fs.rmSync(project.at(link));
    project.link(link, project.at('notes.txt'));
  }

  assert.equal(project.run().stdout, 'a 1 2\n');
  assert.deepEqual(new Set(links.map(project.read)), new Set(['mine']));
});

test('a pack with too many entries starts again', () => {
  const { openCache } = require('../../src/pipeline/cache/packs');
  const { dir, at } = cached();
  const cache = openCache({ root: dir, file: at('package.json'), options: {} }, '1');
  const slot = (n) => cache(at('m.js'), `variant ${n}`);
  for (let n = 0; n <= 5000; n++) slot(n).write(['text'], `value ${n}`);
  assert.deepEqual([slot(0).read(['text']), slot(5000).read(['text'])], [undefined, 'value 5000']);
});

test('an entry that an import made is completed for a copy, and then serves both', () => {
  const { run, write } = cached({ 'c.mjs': 'const c = 3; export const get = () => c;' });
  const importing = `import { get } from './c.mjs'; console.log(get());`;
  const copying = `import { load } from 'expropriate'; console.log((await load('./c.mjs')).get());`;
  const runs = [importing, copying, copying, importing].map((main) => {
    write({ 'main.mjs': main, 'package.json': { expropriate: { exclude: ['main.mjs'] } } });
    const { stdout, parsed } = run();
    return [stdout, parsed];
  });
  assert.deepEqual(runs, [
    ['3\n', true],
    ['3\n', true],
    ['3\n', false],
    ['3\n', false],
  ]);
});
