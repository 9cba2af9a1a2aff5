// A runner reads a file once. In Node, a copy follows what the test writes to disk.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { load, loadSync } from 'expropriate';
import { equal } from '../check.js';
import { behaviour } from '../suite.js';

/** Writes files to a new folder, since a set-up runs twice in one project. */
function folderOf(files) {
  const dir = fs.mkdtempSync(`${process.cwd()}/edited-`);
  const at = (name) => `${dir}/${name}`;
  const write = (name, text) => fs.writeFileSync(at(name), text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  return { at, write };
}

for (const [file, exporting] of [
  ['m.mjs', 'export const n'],
  ['m.cjs', 'exports.n'],
]) {
  behaviour(`load: a changed file gives a changed copy, for ${file}`, async () => {
    const { at, write } = folderOf({ [file]: `${exporting} = 1;` });
    equal((await load(at(file))).n, 1);

    write(file, `${exporting} = 2;`);
    equal((await load(at(file))).n, 2);
  });
}

behaviour('load: an old file that is edited is read again', async () => {
  const file = `${import.meta.dirname}/fixtures/edited/old.cjs`;
  // Only a file that is over two seconds old is judged by its times.
  await sleep(Math.max(0, fs.statSync(file).ctimeMs + 2100 - Date.now()));
  const { n } = loadSync(file);

  fs.writeFileSync(file, `exports.n = ${n + 1};\n`);
  equal(loadSync(file).n, n + 1);
});

const ROOT = `exports.id = {}; exports.other = require('./other.cjs');`;
const WAY_BACK = `exports.back = require('./root.cjs');`;

behaviour('load: it follows a cycle that an edit has made since an earlier load', () => {
  const { at, write } = folderOf({ 'root.cjs': ROOT, 'other.cjs': '' });
  equal(loadSync(at('root.cjs')).other.back, undefined);

  write('other.cjs', WAY_BACK);
  // Only a load of that file, or a deep one, looks at the disk again.
  loadSync(at('other.cjs'));
  const copy = loadSync(at('root.cjs'));
  equal(copy.other.back, copy);
});

behaviour('load: it follows a cycle through a file that an earlier load did not find', () => {
  const optional = `try { exports.below = require('./below.cjs'); } catch {}`;
  const { at, write } = folderOf({ 'root.cjs': ROOT, 'other.cjs': optional });
  equal(loadSync(at('root.cjs')).other.below, undefined);

  write('below.cjs', WAY_BACK);
  const copy = loadSync(at('root.cjs'));
  equal(copy.other.below.back, copy);
});
