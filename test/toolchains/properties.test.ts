import assert from 'node:assert/strict';
import { test } from 'node:test';
import { NAMES, programs } from '../support/programs';
import { createProject, HOOK, OFF } from '../support/project';
import { scenario } from '../support/scenario';

const SEED = 20261220;
const COUNT = 250;

const runner = (
  ext,
) => `import { createRequire } from 'node:module'; import { expropriate, restoreAll } from 'expropriate';
  import assert from 'node:assert/strict'; import { reset } from './dep.mjs';
  const require = createRequire(import.meta.url); const all = []; let written = 0;
  for (let n = 0; n < ${COUNT}; n++) {
    const seen = []; let m;
    globalThis.log = (value) => seen.push(typeof value === 'function' ? 'function ' + value.name : typeof value === 'object' || /[({]/.test(value) ? typeof value : String(value));
    for (const name of ${JSON.stringify(NAMES)}) delete globalThis[name];
    globalThis.c = 'global'; reset(n);
    try { m = ${ext === 'mjs' ? 'await import' : 'require'}('./p' + n + '.${ext}'); } catch (error) { seen.push(error.name); }
    all.push([m ? 'ran' : 'failed', seen]);
    if (!m || !process.env.EXPROPRIATE_ENABLE) continue;
    // Node 20 runs a few programs that the standard forbids. Those load untouched.
    try { require('acorn').parse(require('node:fs').readFileSync('p' + n + '.${ext}', 'utf8'), { ecmaVersion: 'latest', sourceType: '${ext === 'mjs' ? 'module' : 'commonjs'}' }); } catch { continue; }
    // A write followed by a restore is the identity.
    const inside = expropriate(m), before = { ...inside };
    for (const name of Object.keys(inside)) {
      try { inside[name] = n; assert.equal(inside[name], n); written++; } catch (error) { assert.equal(error.code, 'ERR_EXPROPRIATE_READ_ONLY'); }
    }
    restoreAll(); assert.deepEqual({ ...inside }, before);
  }
  assert.ok(!process.env.EXPROPRIATE_ENABLE || written > ${COUNT / 4});
  console.log(JSON.stringify(all));`;

for (const [kind, ext, head] of [
  ['ES modules', 'mjs', `import { a } from './dep.mjs';`],
  ['sloppy CommonJS', 'cjs', ''],
  ['strict CommonJS', 'cjs', `'use strict';`],
]) {
  for (const intrusive of [false, true]) {
    test(`generated ${kind} behave as in plain Node${intrusive ? ', in intrusive mode' : ''}`, () => {
      const sources = programs(SEED, COUNT).map((program) => `${head}\n${program}`);
      const project = createProject(
        {
          ...Object.fromEntries(sources.map((text, n) => [`p${n}.${ext}`, text])),
          'package.json': { expropriate: { intrusive, cache: false } },
          'dep.mjs': 'export let a; export const reset = (value) => { a = value; };',
          'run.mjs': runner(ext),
        },
        ['acorn'],
      );
      const plain = JSON.parse(project.pass(['run.mjs'], OFF).stdout);
      const hooked = JSON.parse(project.pass([...HOOK, 'run.mjs']).stdout);
      assert.ok(plain.filter(([outcome]) => outcome === 'ran').length > COUNT / 4);
      sources.forEach((source, n) => assert.deepEqual(hooked[n], plain[n], source));
    });
  }
}

scenario(
  'any run of writes, replacements and undos ends where it began',
  { 'm.cjs': 'let a = -1; const b = -2; exports.sum = () => a + b;' },
  `const fc = require('fast-check'), m = require('./m.cjs'), inside = expropriate(m);
  const step = fc.tuple(fc.constantFrom('write', 'replace', 'undo'), fc.constantFrom('a', 'b'), fc.nat());
  fc.assert(fc.property(fc.array(step), (steps) => {
    const undos = [];
    for (const [action, name, n] of steps) {
      if (action === 'write') inside[name] = n;
      else if (action === 'replace') undos.push(replace(m, { [name]: n }));
      else undos[n % undos.length]?.();
    }
    if (steps.every(([action]) => action !== 'write')) undos.forEach((undo) => undo());
    else restoreAll();
    deepEqual({ ...inside }, { a: -1, b: -2 });
  }), { seed: ${SEED}, numRuns: 500 });`,
  { packages: ['fast-check'] },
);
