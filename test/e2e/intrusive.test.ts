import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, OFF } from '../support/project';
import { assertFinished, FORMATS, scenario, script } from '../support/scenario';

const MARK = '// @expropriate intrusive\n';
const DEP = {
  'dep.mjs': `export const v = 'real'; export function f() { return this === undefined ? 'real' : 'this'; }
    export class K { kind = 'real'; static Inner = K; } export let count = 0; export const bump = () => ++count;`,
};
const REPLACE = `replace(m, { v: 'fake', f() { return this === undefined ? 'fake' : 'this'; }, K: class K { kind = 'fake'; static Inner = K; } })`;

// Each body gives the first value with no replacement, as in plain Node, and the second with one.
const REFERENCES = {
  'a shorthand property': ['return ({ v }).v;', 'real', 'fake'],
  'a default in a pattern': ['const { a = v } = {}; return a;', 'real', 'fake'],
  'a computed key': ['return Object.keys({ [v]: 1, v: 2 }).join();', 'real,v', 'fake,v'],
  extends: ['return new (class extends K {})().kind;', 'real', 'fake'],
  new: ['return new K().kind + new K.Inner().kind + (new K).kind;', 'realrealreal', 'fakefakefake'],
  'a call keeps this undefined': ['return f();', 'real', 'fake'],
  'a tagged template': ['return f`x`;', 'real', 'fake'],
  'an optional call': ['return f?.() + v?.length;', 'real4', 'fake4'],
  'a line with no semicolon above': [
    'let a = String\nf()\nreturn a === String && f()',
    'real',
    'fake',
  ],
  'typeof an undeclared name': [
    'return typeof undeclared + typeof (undeclared) + v;',
    'undefinedundefinedreal',
    'undefinedundefinedfake',
  ],
  'an undeclared name throws': [
    'try { undeclared; } catch (error) { return error.message; }',
    'undeclared is not defined',
  ],
  'assigning an import throws': [
    'try { [v] = [1]; } catch (error) { return error.message; }',
    'Assignment to constant variable.',
  ],
  'a parameter': [`return ((v) => v)('own');`, 'own'],
  "a parameter's default does not see the body": [
    `return ((a = v) => { var v = 'own'; return a + v; })();`,
    'realown',
    'fakeown',
  ],
  'a catch clause': [`try { throw 'own'; } catch (v) { return v; }`, 'own'],
  'a label': ['v: for (;;) { break v; } return v;', 'real', 'fake'],
  'a class expression name': ['return new (class K { kind = K.name; })().kind;', 'K'],
  'a function expression name': ['return (function v() { return typeof v; })();', 'function'],
  'a static block': [
    `let out; class A { static { var v = 'own'; out = v; } } return out + v;`,
    'ownreal',
    'ownfake',
  ],
  'a switch scope': [`switch (v) { case 'never': let v; default: return 'inner'; }`, 'inner'],
  'a block': [`{ const v = 'own'; if (v !== 'own') return; } return v;`, 'real', 'fake'],
  'a loop variable': [`for (const v of ['own']) return v;`, 'own'],
  'a hoisted var': [`return String(v); var v;`, 'undefined'],
  'a member, a method and a field of that name': [
    `return new (class { v = v; f() { return this.v; } })().f();`,
    'real',
    'fake',
  ],
};

test('references to imports', async (t) => {
  const cases = Object.entries(REFERENCES);
  const project = createProject({
    ...DEP,
    'm.mjs': `${MARK}import { v, f, K } from './dep.mjs';\nexport default [${cases.map(([, [body]]) => `() => { ${body} }`).join(',\n')}];`,
    'run.mjs': `import * as m from './m.mjs'; import { replace, restoreAll } from 'expropriate';
      const results = () => m.default.map((each) => each());
      const before = results();
      if (process.env.EXPROPRIATE_ENABLE) ${REPLACE};
      console.log(JSON.stringify([before, results(), (restoreAll(), results())]));`,
  });
  const [plain] = JSON.parse(project.pass(['run.mjs'], OFF).stdout);
  const [before, replaced, restored] = JSON.parse(project.pass([...HOOK, 'run.mjs']).stdout);
  for (const [index, [name, [, real, fake = real]]] of cases.entries()) {
    await t.test(name, () =>
      assert.deepEqual(
        [plain, before, replaced, restored].map((each) => each[index]),
        [real, real, fake, real],
      ),
    );
  }
});

scenario(
  'an import is replaced for one module, and is live before and after',
  {
    ...DEP,
    'm.mjs': `${MARK}import { count, v } from './dep.mjs'; export { v }; export const read = () => count;`,
    'other.mjs': `${MARK}import { count } from './dep.mjs'; export const read = () => count;`,
  },
  `import * as m from './m.mjs'; import * as other from './other.mjs'; import { bump } from './dep.mjs';
  const inside = expropriate(m); bump(); equal(m.read(), 1);
  inside.count = 50; bump(); deepEqual([m.read(), other.read()], [50, 2]);
  restoreAll(); bump(); equal(m.read(), 3);
  require('sinon').stub(inside, 'count').value(9); equal(m.read(), 9);
  require('sinon').restore(); bump(); equal(m.read(), 4);
  inside.v = 'fake'; equal(m.v, 'real');`,
  { packages: ['sinon'], warnings: [/UNSEEN_WRITE.*'v'/] },
);

scenario(
  'in a cycle, an import works in a hoisted function, and throws before it is initialised',
  {
    'm.mjs': `${MARK}import { early, late } from './other.mjs'; import { sep } from 'node:path';
      export function hoisted() { try { late; } catch (error) { return error.name + sep.length + typeof Date; } } export const seen = [early, late];`,
    'other.mjs': `import 'node:path'; import { hoisted } from './m.mjs'; export const early = hoisted(); export const late = 1;`,
  },
  `import { seen } from './m.mjs'; deepEqual(seen, ['ReferenceError1function', 1]);`,
);

scenario(
  'replaceImports reaches every alias, and default and namespace imports',
  {
    'm.mjs': `${MARK}import fs, { readFileSync, readFileSync as again } from 'node:fs'; import * as all from 'fs'; import main from './dep.mjs';
      export const run = () => [readFileSync, again, fs.readFileSync, all.readFileSync, all.default.readFileSync]; export const rest = () => [fs.statSync, main];`,
    'dep.mjs': 'export default () => {};',
    'plain.mjs': `import { sep } from 'node:path';`,
  },
  `import * as m from './m.mjs'; import fs from 'node:fs'; const readFileSync = () => {}, real = fs.readFileSync;
  const undo = replaceImports(m, { 'node:fs': { readFileSync }, './sub/../dep.mjs': readFileSync });
  deepEqual(m.run(), Array(5).fill(readFileSync)); deepEqual(m.rest(), [fs.statSync, readFileSync]); equal(fs.readFileSync, real);
  undo(); deepEqual(m.run(), Array(5).fill(real));
  throws(() => replaceImports(m, { fs: { readFileSync }, 'node:os': {} }), code('NO_IMPORT', /'node:os'.*'node:fs'/));
  throws(() => replaceImports(m, { fs: { readFileSync, nope: 1 } }), code('NO_IMPORT', /'nope' from 'fs'/));
  deepEqual(m.run(), Array(5).fill(real));
  replaceImports(m, { fs: { readFileSync } }); restoreAll(); deepEqual(m.run(), Array(5).fill(real));
  const plain = await import('./plain.mjs');
  throws(() => replaceImports(plain, { 'node:path': { sep: 1 } }), code('READ_ONLY', /intrusive/));`,
);

const REQUIRES = `const os = require('node:os'), { EOL: eol } = require('os'), direct = require('os').EOL;
  exports.run = () => [os.EOL, eol, direct, require(\n'node:os').EOL];`;
scenario(
  'replaceImports reaches require calls, and asks for the mark if one is inside a function',
  {
    'm.cjs': MARK + REQUIRES,
    'lazy.cjs': REQUIRES,
    'top.cjs': `const { EOL } = require('os'); exports.run = () => EOL;`,
  },
  `const [m, unmarked, top] = ['m', 'lazy', 'top'].map((name) => require('./' + name + '.cjs')); const mocks = { os: { EOL: 'fake' } };
  replaceImports(m, mocks); deepEqual(m.run(), Array(4).fill('fake'));
  replaceImports(top, mocks); equal(top.run(), 'fake');
  throws(() => replaceImports(unmarked, mocks), code('READ_ONLY', /intrusive/));
  restoreAll(); deepEqual([...m.run(), ...unmarked.run()], Array(8).fill(require('os').EOL));`,
);

scenario(
  'sloppy code: implicit globals, with, eval and block functions keep their meaning',
  {
    'm.cjs': `${MARK}named = function () {};
      exports.results = [named.name, (function () { with ({ Date: 1 }) return Date; })(), (function () { eval('var Map = 2'); return Map; })(),
        (function () { { function Set() { return 3; } } return Set(); })(), (function () { 'use strict'; try { fresh = 1; } catch (error) { return error.name; } })(), delete named];`,
  },
  `deepEqual(require('./m.cjs').results, ['named', 1, 2, 3, 'ReferenceError', true]);`,
);

for (const { format, file, exporting, get } of FORMATS) {
  const check = (name, text, names, body, settings = {}) =>
    scenario(
      `${format}: ${name}`,
      { [file]: `${text}\n${exporting(names)}`, ...settings.files },
      `const m = ${get()};\n${body}`,
      settings,
    );

  check(
    'the option opts in by glob',
    'const now = () => Date.now();',
    'now',
    `expropriate(m).Date = { now: () => 1 }; equal(m.now(), 1);`,
    {
      files: { 'package.json': { expropriate: { intrusive: ['m.*'] } } },
    },
  );
  check(
    'a tagged constant inside a function still throws if it is assigned',
    `function f() {
      // @expropriate
      const fixed = 1;
      // @expropriate
      const free = 1;
      for (let free = 0; free < 1; free++); ((free) => { free = 2; })();
      return () => { fixed = 2; }; }`,
    'f',
    `throws(m.f(), /Assignment to constant/); const inside = expropriate(m);
    inside.free = 5; throws(() => { inside.fixed = 5; }, code('READ_ONLY'));`,
  );

  test(`${format}: lines never move, and the source map makes columns right`, () => {
    const project = createProject({
      [file]: `${MARK}class A { #a = 1; run() { return String(Math.abs(1)) + JSON.parse(\n'{'); } }
        const fail = () => { console.assert(true); throw new TypeError(String(1)); };
        for (const run of [() => new A().run(), fail, () => Array(1).fill(0).map(() => decodeURI('%'))]) try { run(); } catch (error) { console.log(error.stack.match(/m\\..js:\\d+:\\d+/g).join()); }`,
    });
    const plain = project.pass([file], OFF).stdout;
    assert.equal(project.pass(['--enable-source-maps', ...HOOK, file]).stdout, plain);
    const lines = (text) => text.replace(/:\d+(?=,|\n)/g, '');
    assert.equal(lines(project.pass([...HOOK, file]).stdout), lines(plain));
  });
}

test('only a file that opts in loads the scope analyser, and only TypeScript its parser', () => {
  const project = createProject({
    'package.json': { expropriate: { cache: false } },
    'spy.cjs': `const fs = require('node:fs'), M = require('node:module'), load = M.prototype.load; globalThis.loaded = [];
      M.prototype.load = function (file) { loaded.push(file); return load.call(this, file); };`,
    'plain.cjs': 'class A {\n// @expropriate\n#a; } const b = Date;',
    'marked.cjs': MARK,
    'check.cjs': script(
      `const has = (part) => loaded.some((file) => file.includes(part));
      require('./plain.cjs'); deepEqual([has('acorn'), has('eslint-scope')], [true, false]);
      require('./marked.cjs'); deepEqual([has('eslint-scope'), has('babel-parser'), has('dist/cli')], [true, false, false]);`,
      'commonjs',
    ),
  });
  assertFinished(project.pass(['-r', './spy.cjs', ...HOOK, 'check.cjs']));
});

scenario(
  'a global require in an ES module is rewritten once',
  { 'm.mjs': `${MARK}export const run = () => [require('os').EOL, typeof require];` },
  `import * as m from './m.mjs'; globalThis.require = require; deepEqual(m.run(), [require('os').EOL, 'function']);
  replaceImports(m, { os: { EOL: 'fake' } }); equal(m.run()[0], 'fake');`,
);
