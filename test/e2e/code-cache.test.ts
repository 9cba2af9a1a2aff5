// What V8 compiled of our own files is kept beside the transforms.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { openCodeCache } from '../../src/hosts/node/code-cache/cache';
import { createProject, HOOK } from '../support/project';

const FOLDER = 'node_modules/.cache/expropriate';
const LONG_AGO = new Date(2020, 0);
const FILES = {
  'db.mjs': `export const query = () => 'real';`,
  'a.mjs': `import { query } from './db.mjs';
    export const run = async () => [query(), (await new Function('return import("node:path")')()).posix.sep];`,
  'main.mjs': `import { load } from 'expropriate';
    const copy = await load('./a.mjs', { mocks: { './db.mjs': { query: () => 'mock' } } });
    console.log(...(await copy.run()), ...(await (await import('./a.mjs')).run()));`,
};

function filled() {
  const project = createProject(FILES);
  const entries = () =>
    fs
      .readdirSync(project.at(FOLDER))
      .filter((name) => name.endsWith('.code'))
      .map((name) => project.at(FOLDER, name));
  /** Gives how many entries the run wrote. */
  const run = (...flags) => {
    for (const entry of entries()) fs.utimesSync(entry, LONG_AGO, LONG_AGO);
    assert.equal(project.pass([...flags, ...HOOK, 'main.mjs']).stdout, 'mock / real /\n');
    return entries().filter((entry) => fs.statSync(entry).mtime > LONG_AGO).length;
  };
  fs.mkdirSync(project.at(FOLDER), { recursive: true, mode: 0o755 });
  assert.ok(run() > 3);
  return { ...project, entries, run };
}

test('a second run takes every entry, and one with other V8 flags makes its own', () => {
  const { run } = filled();
  assert.equal(run(), 0);
  assert.ok(run('--no-lazy') > 3);
});

test('a damaged entry is ignored and mended', () => {
  const { run, entries } = filled();
  const damages = [
    (bytes) => bytes.subarray(0, bytes.length >> 1),
    (bytes) => bytes.subarray(0, 2),
    (bytes) => bytes.fill(0xff, bytes.length >> 1),
  ];
  entries().forEach((entry, index) =>
    fs.writeFileSync(entry, damages[index % damages.length](fs.readFileSync(entry))),
  );
  assert.ok(run() > 3);
  assert.equal(run(), 0);
});

test('an edit that keeps the length of a file is noticed, which V8 would miss', () => {
  const { dir, at, write } = createProject({});
  const answers = [1, 2].map((answer) => {
    write({ 'own.js': `exports.answer = ${answer};` });
    delete require.cache[at('own.js')];
    const cache = openCodeCache(dir);
    const exports = cache.require(module, at('own.js'));
    cache.save();
    return exports.answer;
  });
  assert.deepEqual(answers, [1, 2]);
});

test('saving does not show in the events of the process, nor in its exit code when it fails', () => {
  const project = createProject({
    'main.cjs': `const spy = require('node:test').mock.method(require('node:events').prototype, 'emit');
      process.emit('mine'); console.log(process.listenerCount('exit'), spy.mock.callCount());
      require('node:fs').rmSync('${FOLDER}', { recursive: true });`,
  });
  const { stdout, stderr } = project.pass(['-r', 'expropriate/register', 'main.cjs']);
  assert.deepEqual([stdout, stderr], ['0 1\n', '']);
});
