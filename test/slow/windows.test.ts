// Windows' own Node, under Wine. It cannot write to a Unix pipe, so its output goes to a file.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { createProject, environment, OFF, ROOT, temporaryFolder } from '../support/project';
import { assertFinished, script } from '../support/scenario';

const WINE = {
  WINEPREFIX: temporaryFolder(),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree=;mshtml=',
};
const wine = (command, ...args) =>
  execFileSync(command, args, { env: environment(WINE), stdio: 'ignore' });
before(() => (wine('wineboot', '-i'), wine('winecfg', '-v', 'win10')));
after(() => spawnSync('wineserver', ['-k'], { env: environment(WINE) }));

const NODES = join(ROOT, 'test/tools/apart/node_modules');
const HOME = 'My Café (1)';
const CLI = 'node_modules\\expropriate\\dist\\cli\\bin.js';
const SOURCES = {
  'package.json': {
    expropriate: { exclude: ['src/generated/**'], intrusive: ['src/**/deep.mjs'] },
  },
  'src/db.cjs': `exports.query = () => 'real';`,
  'src/a b/é.mjs': `import { query } from '../db.cjs';\n// @expropriate\nconst hidden = 1;\nexport const run = () => query();`,
  'src/a b/é.cjs': `const { query } = require('../db.cjs');\n// @expropriate\nconst hidden = 1;\nexports.run = () => query();`,
  'src/a b/deep.mjs': 'export const now = () => Date.now();',
  'src/generated/x.cjs': 'const a = 1;',
};

const CHECK = `const path = require('node:path'), fake = { query: () => 'fake' };
  equal(process.platform, 'win32');
  const lower = (file) => file[0].toLowerCase() + file.slice(1);
  for (const name of ['src/a b/é.mjs', 'src/a b/é.cjs']) {
    const file = path.resolve(name), shared = await import('./' + name);
    equal(shared.hidden, 1);
    for (const specifier of [file, lower(file), file.replaceAll('\\\\', '/'), '.\\\\' + path.normalize(name), require('node:url').pathToFileURL(file)]) {
      equal(expropriate(specifier).hidden, 1);
      for (const key of ['../db.cjs', path.resolve('src/db.cjs'), lower(path.resolve('src/db.cjs')), 'src/*.cjs', '../**/db.*']) {
        equal((await load(specifier, { mocks: { [key]: fake } })).run(), 'fake', specifier + ' ' + key);
      }
    }
  }
  const deep = await import('./src/a b/deep.mjs'); expropriate(deep).Date = { now: () => 1 }; equal(deep.now(), 1);
  throws(() => expropriate(require('./src/generated/x.cjs')), code('OUT_OF_REACH', /"exclude"/));`;

for (const name of ['windows-20', 'windows-22']) {
  function onWindows(files) {
    const project = createProject({});
    const at = (...names) => project.at(HOME, ...names);
    project.write(
      Object.fromEntries(
        Object.entries({ ...SOURCES, ...files }).map(([file, text]) => [`${HOME}/${file}`, text]),
      ),
    );
    // A copy, as it is for a user.
    for (const each of ['dist', 'register.cjs', 'loader.mjs', 'package.json']) {
      fs.cpSync(join(ROOT, each), at('node_modules/expropriate', each), { recursive: true });
    }
    fs.symlinkSync(join(ROOT, 'node_modules'), at('node_modules/expropriate/node_modules'));
    const run = (args, env = {}) => {
      const stdio = ['ignore', ...['out', 'err'].map((each) => fs.openSync(project.at(each), 'w'))];
      const { status } = spawnSync('wine', [join(NODES, name, 'bin/node.exe'), ...args], {
        cwd: at(),
        env: environment({
          ...WINE,
          LANG: 'C.UTF-8',
          LC_ALL: 'C.UTF-8',
          WINEPATH: `Z:${join(NODES, name, 'bin')}`,
          ...env,
        }),
        stdio,
        timeout: 120_000,
      });
      stdio.slice(1).forEach((each) => fs.closeSync(each));
      return { status, stdout: project.read('out'), stderr: project.read('err') };
    };
    return { at, run };
  }

  for (const [format, entry] of [
    ['module', 'check.mjs'],
    ['commonjs', 'check.cjs'],
  ]) {
    test(`${name}, ${format}: paths, drive case, spaces, accents and globs, cold and then warm`, () => {
      const { at, run } = onWindows({ [entry]: script(CHECK, format) });
      const cached = () =>
        fs
          .readdirSync(at('node_modules/.cache/expropriate'))
          .map((file) => fs.statSync(at('node_modules/.cache/expropriate', file)).size);
      assertFinished(run(['--import', 'expropriate/register', entry]));
      const cold = cached();
      assertFinished(run(['--import', 'expropriate/register', entry]));
      assert.deepEqual(cached(), cold);
      assert.ok(cold.some((size) => size > 0));
    });
  }

  test(`${name}: run, list and types`, () => {
    const { at, run } = onWindows({
      'a.test.mjs': script(`equal((await import('./src/a b/é.mjs')).hidden, 1);`),
      'exit.cjs': 'process.exit(7);',
    });
    assert.match(
      run([CLI, 'run', 'node', '--test', '--test-reporter=tap', 'a.test.mjs'], OFF).stdout,
      /^# pass 1/m,
    );
    assert.equal(run([CLI, 'run', 'node', 'exit.cjs'], OFF).status, 7);
    const { files } = JSON.parse(run([CLI, 'list', 'src\\a b', '--json'], OFF).stdout);
    assert.deepEqual(
      files.map(({ file }) => file),
      ['src/a b/deep.mjs', 'src/a b/é.cjs', 'src/a b/é.mjs'],
    );
    assert.equal(run([CLI, 'types', 'src'], OFF).status, 0);
    assert.match(
      fs.readFileSync(at('.expropriate/node_modules/_types/_src/_a b/_é.mjs.names.mts'), 'utf8'),
      /declare module "\.\.\/\.\.\/\.\.\/\.\.\/\.\.\/src\/a b\/é\.mjs"/,
    );
    assert.equal(run([CLI, 'types', 'src', '--check'], OFF).status, 0);
  });
}
