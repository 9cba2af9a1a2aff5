// What other tools and Node itself may hand us, and the causes that errors name.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { createProject, HOOK, node } from '../support/project';
import { scenario } from '../support/scenario';

const M = {
  'm.mjs': 'globalThis.runs = (globalThis.runs ?? 0) + 1; const hidden = 1; export default 2;',
};
const QUIET = ['--no-warnings', ...HOOK];

scenario(
  "a required ES module runs once beside another tool's resolve hook",
  M,
  `require('node:module').registerHooks?.({ resolve(specifier, context, next) {
    const found = next(specifier, context);
    return found.url.endsWith('m.mjs') && [...context.conditions].includes('import') ? { ...found, url: found.url + '?v=1' } : found;
  } });
  const m = require('./m.mjs'); deepEqual([runs, expropriate(m).hidden], [1, 1]);`,
  { format: 'commonjs', flags: QUIET },
);
scenario(
  'what require() loaded is reached through import too',
  M,
  `require('./m.mjs'); equal(expropriate(await import('./m.mjs')).hidden, 1); equal(runs, 1);`,
  { flags: QUIET },
);
scenario(
  'an ES module that is not on disk can be compiled',
  {},
  `const file = __dirname + '/virtual.js', m = new module.constructor(file); m._compile('const hidden = 1; export const a = hidden', file); equal(expropriate(m.exports).hidden, 1);`,
  { format: 'commonjs', flags: QUIET },
);
scenario(
  'require does not start to find .mjs',
  { 'x.mjs': '', 'x/index.js': '' },
  `match(require.resolve('./x'), /index\\.js$/);`,
);
scenario(
  'a condition named require does not hide imports',
  M,
  `equal(expropriate(await import('./m.mjs')).hidden, 1);`,
  { flags: ['-C', 'require', ...HOOK] },
);
scenario(
  'a flag may be spelt with underscores',
  M,
  `equal(expropriate(await import('./m.mjs')).hidden, 1);`,
  {
    flags: ['--disallow_code_generation_from_strings', ...HOOK],
    env: { NODE_V8_COVERAGE: 'raw' },
  },
);
scenario(
  "Node 20's import assertions are read",
  {
    'm.mjs': `import data from './data.json' assert { type: 'json' }; const hidden = data.n;`,
    'data.json': { n: 1 },
  },
  `for (const m of [await import('./m.mjs'), await load('./m.mjs')]) equal(expropriate(m).hidden, 1);`,
  { flags: QUIET, skip: node.major > 20 && 'later Nodes reject the syntax' },
);
scenario(
  'what mock.module serves has no stray tag',
  { 'm.mjs': '// @expropriate\nconst hidden = 1; export const v = hidden;' },
  `require('node:test').mock.module('./m.mjs', { namedExports: { v: 2 } }); equal((await import('./m.mjs')).v, 2);`,
  { flags: ['--experimental-test-module-mocks', ...QUIET] },
);

const SOURCE =
  '// @expropriate intrusive\n// @expropriate\nconst hidden: number = Math.abs(1); export {};';
const built = transformSync(SOURCE, {
  loader: 'ts',
  format: 'esm',
  sourcemap: true,
  sourcesContent: false,
});
const map = { ...JSON.parse(built.map), sources: ['caf%C3%A9 %5Bid%5D.ts'] };
for (const [title, variant, expected] of [
  ['sources that are URLs', map, 1],
  ['sources that are paths', { ...map, sources: ['100% #1.ts'] }, 1],
  ['sections', { version: 3, sections: [{ offset: { line: 0, column: 0 }, map }] }, 1],
  ['a source on another host', { ...map, sources: ['file://buildhost/share/m.ts'] }, undefined],
]) {
  scenario(
    `a source map with ${title}`,
    {
      'café [id].ts': SOURCE,
      '100% #1.ts': SOURCE,
      'm.mjs': `${built.code}//# sourceMappingURL=m.map`,
      'm.map': variant,
    },
    `const m = await import('./m.mjs'); equal(m.hidden, ${expected}); equal(expropriate(m).hidden, 1);`,
  );
}

scenario(
  'an error names the true cause',
  {
    'throws.mjs': 'const a = 1; throw new Error();',
    'throws.cjs': 'const a = 1; throw new Error();',
    'a.mjs': `import './b.mjs';`,
    'b.mjs': `import './a.mjs'; import { expropriate } from 'expropriate'; try { expropriate('./a.mjs'); } catch (error) { globalThis.inCycle = error.message; }`,
  },
  `for (const builtin of [await import('node:fs'), require('node:fs')]) throws(() => expropriate(builtin), code('OUT_OF_REACH', /node:fs: it is built into Node/));
  await rejects(import('./throws.mjs')); throws(() => require('./throws.cjs'));
  for (const file of ['./throws.mjs', './throws.cjs']) throws(() => expropriate(file), code('OUT_OF_REACH', /it threw/));
  await import('./a.mjs'); match(inCycle, /not finished loading/);`,
);
scenario(
  'the #members of a decorated class are blamed on its decorators, and other classes stay open',
  {
    'm.mts':
      '// @expropriate intrusive\nconst d = (m: any) => m; export class A { #n = 1; @d m() { return this.#n; } } export class B { #k = 2; }',
    'tsconfig.json': { compilerOptions: { target: 'esnext' } },
  },
  `const { A, B } = await import('./m.mts'); throws(() => expropriate(new A()), code('OUT_OF_REACH', /has decorators/)); equal(expropriate(new B())['#k'], 2);`,
  { flags: [...QUIET, '--import', 'tsx'], packages: ['tsx'] },
);

test('under a permission model with no workers, it works or warns once', () => {
  const flags = [
    '--no-warnings',
    node.major > 20 ? '--permission' : '--experimental-permission',
    '--allow-fs-read=*',
    '-r',
    'expropriate/register',
  ];
  const { stdout, stderr } = createProject({
    'main.cjs': '// @expropriate\nconst a = 1; setImmediate(() => console.log(exports.a));',
  }).pass([...flags, 'main.cjs']);
  assert.equal(stdout, node.soundSyncHooks ? '1\n' : 'undefined\n');
  assert.match(stderr, node.soundSyncHooks ? /^$/ : /^[^\n]*UNSUPPORTED_HOST.*--allow-worker\.\n$/);
});

scenario(
  'a copy is made by the loaders that are there now, as an import is',
  { 'a.mjs': `export const v = 'disk';`, 'b.mjs': `export const v = 'disk';` },
  `const value = async (file) => (await load(file)).v;
  equal(await value('./a.mjs'), 'disk');
  const loader = require('node:module').registerHooks({
    resolve: (specifier, context, next) => next(specifier === '#b' ? './b.mjs' : specifier, context),
    load(url, context, next) {
      const loaded = next(url, context);
      return /[ab]\\.mjs$/.test(url) ? { ...loaded, source: "export const v = 'loader';" } : loaded;
    },
  });
  deepEqual([await value('./a.mjs'), await value('#b')], ['loader', 'loader']);
  loader.deregister();
  deepEqual([await value('./a.mjs'), await value('./b.mjs')], ['disk', 'disk']);
  await rejects(load('#b'), code('UNRESOLVED'));`,
  { skip: !node.soundSyncHooks && 'this Node has no sound registerHooks' },
);
