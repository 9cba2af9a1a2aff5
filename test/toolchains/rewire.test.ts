// Each case runs against the original too, with no preload, unless it is a deliberate difference.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { REPORTERS } from '../support/coverage';
import { createProject, HOOK, OFF } from '../support/project';
import { scenario } from '../support/scenario';

const FILES = {
  'lib/dep.js': 'exports.id = Math.random();',
  'lib/m.js': `const dep = require('./dep');
    const conf = { port: 80, hosts: ['a'] }; let count = 0; const LIMIT = 1;
    exports.dep = dep; exports.state = () => [conf.port, count, LIMIT]; exports.bump = () => ++count;
    exports.paths = () => [__dirname, __filename]; exports.need = (name) => require(name);
    exports.now = () => Date.now(); exports.late = () => installedLater;
    exports.leak = () => { implicit = 'module'; }; exports.implicit = () => implicit;`,
  'lib/strict.js': `// note\n'use strict';\nexports.isStrict = (function () { return !this; })(); exports.fail = () => { throw new Error(); }; exports.pid = () => process.pid;`,
};

const TSCONFIG = {
  'tsconfig.json': {
    compilerOptions: { module: 'commonjs', esModuleInterop: true },
    'ts-node': { transpileOnly: true },
  },
};
const NAMED_IMPORT = {
  ...TSCONFIG,
  'a.ts': `import { readFileSync } from 'fs'; export const read = () => readFileSync('x');`,
};
const TS_NODE = { flags: ['-r', 'ts-node/register'], packages: ['ts-node', 'typescript'] };

function both(name, body, files = {}, settings = {}) {
  for (const from of settings.only ?? ['expropriate/rewire', 'rewire']) {
    const head = `const rewire = require('${from}'); const m = rewire('./lib/m');\n`;
    scenario(`${from}: ${name}`, { ...FILES, ...files }, head + body.replaceAll('PACKAGE', from), {
      format: 'commonjs',
      flags: [],
      ...settings,
      packages: ['rewire', ...(settings.packages ?? [])],
      // The original reads every global, and newer Nodes warn when some of them are read.
      ...(from === 'rewire' && { env: { NODE_NO_WARNINGS: '1' } }),
    });
  }
}
const ours = (name, body, files, settings) =>
  both(name, body, files, { ...settings, only: ['expropriate/rewire'] });

both(
  'a fresh instance, an untouched cache and shared dependencies',
  `equal(require.cache[require.resolve('./lib/m')], undefined);
  const shared = require('./lib/m'); m.bump(); equal(rewire('./lib/m').bump(), 1); equal(shared.bump(), 1);
  equal(m.dep, shared.dep); equal(require('./lib/m'), shared); equal(shared.__get__, undefined);
  for (const path of [undefined, 1, {}]) throws(() => rewire(path), TypeError);
  throws(() => rewire('./absent'), { code: 'MODULE_NOT_FOUND' });`,
);
both(
  'its methods are own, hidden and writable',
  `for (const name of ['__get__', '__set__', '__with__']) {
  const { enumerable, writable } = Object.getOwnPropertyDescriptor(m, name); deepEqual([enumerable, writable], [false, true]); }`,
);
both(
  'primitive, null and sealed exports load',
  `deepEqual([rewire('./a'), rewire('./b'), rewire('./c')], [1, null, { a: 1 }]);`,
  {
    'a.js': 'module.exports = 1;',
    'b.js': 'module.exports = null;',
    'c.js': 'module.exports = Object.seal({ a: 1 });',
  },
);
both(
  'get, set and undo',
  `equal(m.__get__('LIMIT'), 1);
  const undo = m.__set__('LIMIT', 2), undoBoth = m.__set__({ count: 5, 'conf.port': 81 });
  deepEqual(m.state(), [81, 5, 2]); equal(m.__get__('conf.port'), 81); equal(m.__get__('conf.hosts[0]'), 'a');
  undo(); undoBoth(); deepEqual(m.state(), [80, 0, 1]);
  m.__set__('count', undefined); equal(m.__get__('count'), undefined);`,
);
both(
  'mistakes',
  `throws(() => m.__get__('nope'), ReferenceError);
  for (const args of [[], [''], [1], [null], [{}]]) throws(() => m.__get__(...args), TypeError);
  for (const args of [[], ['', 1], [1, 1], [[]], [true], [() => {}]]) throws(() => m.__set__(...args), TypeError);
  throws(() => m.__with__({ count: 1 })('no function'), TypeError); equal(m.__get__('count'), 0);`,
);
both(
  '__with__ reverts after a return, a throw and a thenable',
  `const using = m.__with__({ count: 5 });
  let seen; using(() => { seen = m.state()[1]; }); equal(seen, 5); equal(m.state()[1], 0);
  throws(() => using(() => { throw new RangeError(); }), RangeError); equal(m.state()[1], 0);
  for (const handler of [0, 1]) {
    let handlers; const thenable = { then: (...given) => { handlers = given; } };
    equal(using(() => thenable), thenable); equal(m.state()[1], 5); handlers[handler](); equal(m.state()[1], 0);
  }
  equal(await using(async () => { await null; return m.state()[1]; }), 5); equal(m.state()[1], 0);`,
);
both(
  'require, __dirname and __filename',
  `m.__set__({ __dirname: 'd', __filename: 'f', require: (name) => name });
  deepEqual([...m.paths(), m.need('x')], ['d', 'f', 'x']);`,
);
both(
  'globals, for that module only',
  `const undo = m.__set__('Date', { now: () => 1 }); equal(m.now(), 1); notEqual(Date.now(), 1); notEqual(rewire('./lib/m').now(), 1);
  undo(); notEqual(m.now(), 1);
  equal(m.__get__('setTimeout'), setTimeout); m.__set__('setTimeout', 1); equal(m.__get__('setTimeout'), 1); notEqual(setTimeout, 1);
  const strict = rewire('./lib/strict'); strict.__set__('process', { pid: 0 }); equal(strict.pid(), 0);`,
);
both(
  'implicit globals of sloppy code',
  `m.leak(); equal(m.__get__('implicit'), 'module'); m.__set__('implicit', 'test'); equal(m.implicit(), 'test');`,
);
both(
  'strict mode, lines and columns',
  `const where = (module) => { try { module.fail(); } catch (error) { return /strict\\.js:\\d+:\\d+/.exec(error.stack)[0]; } };
  ok(rewire('./lib/strict').isStrict); equal(where(rewire('./lib/strict')), where(require('./lib/strict')));`,
);
both('a shebang and a last line that is a comment', `equal(rewire('./a').__get__('x'), 1);`, {
  'a.js': '#!/usr/bin/env node\nconst x = 1; // end',
});
both('module.parent is the caller', `equal(rewire('./a').parent, module);`, {
  'a.js': 'exports.parent = module.parent;',
});
both(
  'through ts-node, fs replaces import * as fs',
  `const typed = rewire('./a.ts'); typed.__set__('fs', { readFileSync: () => 'fake' }); equal(typed.read(), 'fake');`,
  {
    'a.ts': `import * as fs from 'fs'; export const read = () => fs.readFileSync('x');`,
    ...TSCONFIG,
  },
  TS_NODE,
);

both(
  'through ts-node, the variables of the compiler can be set',
  `const typed = rewire('./a.ts'); typed.__set__('fs_1', { readFileSync: () => 'fake' }); equal(typed.read(), 'fake');`,
  NAMED_IMPORT,
  TS_NODE,
);

ours(
  'it resolves from the caller, under an alias and through a shim',
  `equal(require('./test/a').length, 2);`,
  {
    'shim/index.js': `module.exports = require('expropriate/rewire');`,
    'test/a.js': `module.exports = [require('../shim'), require('alias/rewire')].map((rewire) => rewire('./local').__get__('x'));`,
    'test/local.js': 'const x = 1;',
  },
  { setUp: ({ link, at }) => link('node_modules/alias', at('node_modules/expropriate')) },
);
ours(
  'marks and exclude do not stand in its way',
  `for (const file of ['./none', './tagged', './excluded']) equal(rewire(file).__get__('x'), 1);`,
  {
    'package.json': { expropriate: { exclude: ['excluded.js'] } },
    'none.js': '// @expropriate none\nconst x = 1;',
    'tagged.js': '// @expropriate false\nconst x = 1;',
    'excluded.js': 'const x = 1;',
  },
);
ours(
  'globals that are installed later are seen',
  `globalThis.installedLater = 1; equal(m.late(), 1); globalThis.Date = { now: () => 2 }; equal(m.now(), 2);`,
);
ours(
  'names are never evaluated',
  `throws(() => m.__get__('globalThis.ran = 1'), TypeError); throws(() => m.__set__('a; globalThis.ran', 1), TypeError); equal(globalThis.ran, undefined);`,
);
ours(
  'it works under the hook, from ESM, and says what to do about an ES module',
  `equal((await import('./a.mjs')).limit, 1); equal(expropriate(m).LIMIT, 1);
  throws(() => rewire('./a.mjs'), code('CANNOT_COPY', /await load/));`,
  {
    'a.mjs': `import rewire from 'expropriate/rewire'; export const limit = rewire('./lib/m').__get__('LIMIT');`,
  },
  { flags: HOOK },
);
ours(
  'a named import that ts-node compiled can be set by its source name',
  `const typed = rewire('./a.ts'); typed.__set__('readFileSync', () => 'fake'); equal(typed.read(), 'fake');`,
  NAMED_IMPORT,
  TS_NODE,
);

ours(
  'with coverage on and eval forbidden, it works and warns of the figures',
  `equal(m.__get__('LIMIT'), 1);`,
  {},
  {
    flags: ['--disallow-code-generation-from-strings'],
    env: { NODE_V8_COVERAGE: 'raw' },
    warnings: [/INEXACT_COVERAGE: .*m\.js/],
  },
);

test('both drop-ins say so when the switch is off', () => {
  for (const name of ['rewire', 'proxyquire']) {
    assert.match(
      createProject(FILES).run(['-e', `require('expropriate/${name}')('./lib/m', {})`], OFF).stderr,
      /ERR_EXPROPRIATE_DISABLED/,
    );
  }
});

for (const [first, text] of Object.entries({
  require: `const os = require('os');`,
  'module.exports': `module.exports = { a, b };`,
})) {
  for (const tool of ['c8', 'nyc', 'node']) {
    test(`${tool}: coverage of the drop-ins is true, in a file that starts with ${first}`, () => {
      const project = createProject({
        'm.js': `${text}\nfunction a() {\n  return 1;\n}\nfunction b() {\n  return 2;\n}\nfunction c() {\n  return 3;\n}\nfunction never() {\n  return 4;\n}\nmodule.exports = { a, b, c };\n`,
        'plain.js': `const m = require('./m'); m.a(); m.b(); m.c();`,
        'dropins.js': `require('./m').a(); require('expropriate/rewire')('./m').__get__('b')(); require('expropriate/proxyquire')('./m', {}).c();`,
      });
      const measure = (flags, file, env) => {
        const { rows, stderr } = REPORTERS[tool](project, flags, [file], env);
        return [
          stderr,
          ...rows.map(({ lines, functions, uncovered }) => [lines, functions, uncovered]),
        ];
      };
      const expected = measure([], 'plain.js', OFF);
      assert.ok(expected[1][2].includes(12));
      assert.deepEqual(measure([], 'dropins.js'), expected);
      assert.deepEqual(measure(HOOK, 'dropins.js'), expected);
    });
  }
}
