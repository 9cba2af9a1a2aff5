// What `load` and `mock` need of each major of Vitest and Jest beyond one run of one test file, which
// the conformance suite has. Between them, the two use every entry of the hosts' internals.ts.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { readLcov } from '../support/coverage';
import { assertPassed, JESTS, runnerProject, VITESTS } from '../support/runners';
import { watch } from '../support/watch';

const API = `import { auto, expropriate, load, loadSync, mock, mocksOf, partial } from 'expropriate';`;

const SOURCES = {
  'db.js': `export const query = () => 'real';`,
  'user.js': `import { query } from './db.js';\nexport const ask = () => query();`,
  'app.js': `export { ask } from './user.js';`,
};

const FILES_PACKAGE = {
  'node_modules/files/package.json': { name: 'files' },
  'node_modules/files/index.js': `exports.read = require('fs').readFileSync;`,
};

const BRANCHING = `import { query } from './db.js';
let mode = 'real';
if (query() === 'fake') {
  mode = 'fake';
} else {
  mode = 'plain';
}
export function tell() {
  return mode;
}
export function never() {
  return 'never';
}
`;

/** One test file runs the shared instance, and the other only a copy. */
const IN_TWO_FILES = {
  ...SOURCES,
  'm.js': BRANCHING,
  'shared.test.js': `import './m.js'; test('shared', () => {});`,
  'copy.test.js': `${API} test('copy', async () => {
    expect((await load('./m.js', { mocks: { './db.js': { query: () => 'fake' } } })).tell()).toBe('fake');
  });`,
};

function assertSummed(project) {
  const [{ uncovered }] = readLcov(project.read('coverage/lcov.info'));
  assert.deepEqual(
    uncovered.filter((line) => line < 11),
    [],
  );
  assert.ok(uncovered.includes(12));
}

const THROWS_IN_COPY = {
  ...SOURCES,
  'm.js': `import { query } from './db.js';\n\n\nexport function fail() {\n  throw new Error(query());\n}`,
  'a.test.js': `${API} test('fails', async () => (await load('./m.js')).fail());`,
};

const ONLY_LOADS = {
  ...SOURCES,
  'a.test.js': `${API} test('prints', async () => console.log('SEEN:' + (await load('./app.js')).ask() + ':END'));`,
};

async function assertRerunsOnEdit(t, project, args) {
  const assertComes = watch(t, project, { args });
  await assertComes('real', 'the first run');
  project.write({ 'db.js': `export const query = () => 'below';` });
  await assertComes('below', 'a file below the copy');
  project.write({ 'app.js': `export const ask = () => 'itself';` });
  await assertComes('itself', 'the file of the copy');
}

/** `runner` is the name of the runner's object. */
const underStubs = (runner) => ({
  ...SOURCES,
  'clock.js': `export const now = () => Date.now();`,
  'a.test.js': `${API} import fs from 'node:fs';
    test('the first load comes under stubs', async () => {
      ${runner}.spyOn(fs, 'readFileSync').mockReturnValue('stubbed');
      ${runner}.useFakeTimers();
      mock('./db.js', { query: () => 'fake' });
      expect((await load('./app.js')).ask()).toBe('fake');
      expect((await load('./clock.js', { globals: { Date: { now: () => 7 } } })).now()).toBe(7);
      ${runner}.restoreAllMocks();
    });`,
});

function assertPassedQuietly(result, count) {
  assertPassed(result, count);
  assert.doesNotMatch(result.output, /warning EXPROPRIATE/);
}

const NEVER_USED = `${API} test('unused', () => { mock('./db.js', {}, { persistent: true }); });`;

for (const major of Object.keys(VITESTS)) {
  const beside = (name) => join(dirname(VITESTS[major]), name);
  const vitest = (files, config = {}, plugins = '', packages = []) =>
    runnerProject(
      {
        'package.json': { type: 'module' },
        'vitest.config.js': `import expropriate from 'expropriate/vite';
          export default { plugins: [${plugins} expropriate()], test: ${JSON.stringify({ globals: true, ...config })} };`,
        ...files,
      },
      { vitest: VITESTS[major], '@vitest/coverage-v8': beside('@vitest/coverage-v8') },
      [join(VITESTS[major], 'vitest.mjs'), 'run'],
      packages,
    );

  for (const pool of ['threads', 'vmForks']) {
    test(`Vitest ${major}, ${pool}: a copy has the runner's plugins, mocks, variables and realm`, () => {
      const virtual = `{ name: 'virtual', resolveId: (id) => (id === 'virtual:name' ? '\\0name' : null), load: (id) => (id === '\\0name' ? 'export default "made"' : null) },`;
      const files = {
        ...SOURCES,
        'data.json': { size: 1 },
        'note.txt': 'text',
        'style.css': 'b { color: red }',
        'whole.ts': `import name from 'virtual:name';
          import { size } from './data.json';
          import note from './note.txt?raw';
          import './style.css';
          export { ask } from './app';
          enum Kind { One = 1 }
          export const all = () => [name, size, note, Kind.One, import.meta.env.STAGE, typeof document];`,
        'system.js': `import os, { arch, type } from 'os'; export const all = () => [arch(), type(), os.name];`,
        'requirer.cjs': `exports.user = require('./user.js');`,
        ...FILES_PACKAGE,
        'a.test.js': `${API}
          vi.mock('./db.js', () => ({ query: () => 'runner' }));
          vi.mock('os', () => { const named = { arch() {}, type: () => 'runner' }; return { ...named, default: { ...named, name: 'its default' } }; });
          test('plugins', async () => {
            vi.useFakeTimers();
            const copy = await load('./whole', { fresh: true });
            vi.stubEnv('STAGE', 'stubbed');
            expect(copy.all()).toStrictEqual(['made', 1, 'text', 1, 'stubbed', 'object']);
            expect(copy.ask()).toBe('runner');
          });
          test('a mock of JSON, and spies on what the runner mocks', async () => {
            const copy = await load('./whole', { deep: true, mocks: { './data.json': { size: 2 }, './db.js': auto(vi.fn) } });
            expect([copy.all()[1], copy.ask()]).toEqual([2, 'runner']);
            expect(mocksOf(copy)['./db.js'].query).toHaveBeenCalledOnce();
          });
          test("a builtin that the runner mocks", async () => {
            const copy = await load('./system.js', { mocks: { 'node:os': partial({ arch: () => 'ours' }) } });
            expect(copy.all()).toEqual(['ours', 'runner', 'its default']);
          });
          test('refusals', () => {
            expect(() => loadSync('./user.js')).toThrow(/ES module. Use await load/);
            expect(() => loadSync('./requirer.cjs', { fresh: true })).toThrow(/loaded by require/);
          });
          test('a package', async () => {
            const undo = mock('node:fs', partial({ readFileSync: () => 'fake' }));
            expect((await import('files')).read()).toBe('fake');
            undo();
            expect((await import('files')).read).toBe((await import('node:fs')).readFileSync);
          });`,
      };
      const project = vitest(files, { pool, environment: 'jsdom' }, virtual, ['jsdom']);
      mkdirSync(project.at('temporary'));
      const result = project.run([], { TMPDIR: project.at('temporary') });
      assertPassedQuietly(result, 5);
      assert.doesNotMatch(readdirSync(project.at('temporary')).join(), /expropriate/);
    });
  }

  test(`Vitest ${major}: with no isolation, a mock() still ends with its test file`, () => {
    const file = `${API}
      test('starts with real modules', async () => {
        expect([(await import('./app.js')).ask(), (await import('files')).read.name]).toEqual(['real', 'readFileSync']);
      });
      test('leaves mocks in force', async () => {
        mock('./db.js', { query: () => 'fake' }, { imports: true, persistent: true, allowUnused: true });
        vi.resetModules();
        expect((await import('./app.js')).ask()).toBe('fake');
      });`;
    const files = {
      ...SOURCES,
      'a.test.js': file,
      'b.test.js': file,
      ...FILES_PACKAGE,
    };
    const config = { isolate: false, fileParallelism: false };
    assertPassed(vitest(files, config).run(), 4);
  });

  test(`Vitest ${major}: a mock() holds from a set-up file on, and warns if nothing uses it`, () => {
    const files = {
      ...SOURCES,
      'set-up.js': `${API} mock('./user.js', { ask: () => 'fake' }, { imports: true, persistent: true, allowUnused: true });`,
      'a.test.js': `import { ask } from './app.js'; test('holds', () => expect(ask()).toBe('fake'));`,
      'b.test.js': NEVER_USED,
    };
    const result = vitest(files, { setupFiles: ['set-up.js'] }).run();
    assertPassed(result, 2);
    assert.match(result.output, /EXPROPRIATE_UNUSED_MOCK.*'\.\/db\.js'/);
  });

  test(`Vitest ${major}: a test's stubs do not reach our own work`, () =>
    assertPassedQuietly(vitest(underStubs('vi')).run(), 1));

  test(`Vitest ${major}: V8's coverage is the sum over test files`, () => {
    const project = vitest(IN_TWO_FILES, { coverage: { enabled: true, reporter: ['lcovonly'] } });
    assertPassed(project.run(), 2);
    assertSummed(project);
  });

  test(`Vitest ${major}: a failure in a copy is reported at its line in the source`, () => {
    assert.match(vitest(THROWS_IN_COPY).run().output, /m\.js:5:9/);
  });

  test(`Vitest ${major}: watch mode reruns a test when a file that it only loaded changes`, (t) =>
    assertRerunsOnEdit(t, vitest(ONLY_LOADS), [join(VITESTS[major], 'vitest.mjs'), 'watch']));
}

test('Vitest: a load fails if a later plugin takes a mocked import away', () => {
  const files = {
    ...SOURCES,
    'package.json': { type: 'module' },
    'other.js': SOURCES['db.js'],
    'vitest.config.js': `import expropriate from 'expropriate/vite';
      const later = { name: 'later', enforce: 'post', transform: (code, id) => (id.endsWith('user.js') ? code.replace('./db.js', './other.js') : null) };
      export default { plugins: [expropriate(), later], test: { globals: true } };`,
    'a.test.js': `${API} test('fails', () => load('./user.js', { mocks: { './db.js': { query() {} } } }));`,
  };
  const project = runnerProject(files, { vitest: VITESTS[5] }, [
    join(VITESTS[5], 'vitest.mjs'),
    'run',
  ]);
  assert.match(project.run().output, /a later plugin has changed its import of '\.\/db\.js'/);
});

test('Vitest: the limits of copies', () => {
  const files = {
    ...SOURCES,
    'package.json': { type: 'module' },
    'vitest.config.js': `import expropriate from 'expropriate/vite';
      export default { plugins: [expropriate()], test: { globals: true, pool: 'vmThreads', environment: 'jsdom' } };`,
    'state.cjs': `exports.state = {};`,
    'requirer.cjs': `exports.state = () => require('./state.cjs').state;`,
    'both.js': `import { state } from './state.cjs'; import requirer from './requirer.cjs';
      export const isOne = () => state === requirer.state();`,
    'optional.js': `export { name } from 'not-installed';`,
    'a.test.js': `import { load, mock, virtual } from 'expropriate';
      import { writeFileSync } from 'node:fs';
      import { isOne } from './both.js';
      import requirer from './requirer.cjs';
      test('an edit during the test', async () => {
        await load('./db.js');
        writeFileSync('db.js', 'export const query = () => "edited";');
        expect((await load('./db.js')).query()).toBe('real');
      });
      test('imported and required', async () => {
        expect([isOne(), (await load('./both.js', { fresh: true })).isOne()]).toEqual([false, true]);
      });
      test('an earlier require', () => {
        mock('./state.cjs', { state: 'fake' }, { allowUnused: true });
        expect(requirer.state()).toEqual({});
      });
      test('an import that does not resolve', async () => {
        const loading = load('./optional.js', { mocks: { 'not-installed': virtual({ name: 1 }) } });
        await expect(loading).rejects.toThrow(/Failed to resolve import/);
      });`,
  };
  const command = [join(VITESTS[5], 'vitest.mjs'), 'run'];
  assertPassed(runnerProject(files, { vitest: VITESTS[5] }, command, ['jsdom']).run(), 4);
});

for (const major of Object.keys(JESTS)) {
  const WRAPPED = (config) => `require('expropriate/jest').withExpropriate(${config})`;
  const jest = (files, config = {}, wrap = WRAPPED) =>
    runnerProject(
      {
        '.babelrc': { presets: [['@babel/preset-env', { targets: { node: 'current' } }]] },
        'jest.config.js': `module.exports = ${wrap(JSON.stringify({ cacheDirectory: '<rootDir>/node_modules/.jest', ...config }))};`,
        ...files,
      },
      { jest: JESTS[major] },
      [join(JESTS[major], 'bin/jest.js')],
      ['@babel/preset-env'],
    );

  test(`Jest ${major}: a copy has the runner's mocks, its jest object and its realm`, () => {
    const files = {
      ...SOURCES,
      'node_modules/greeter/index.js': `exports.greet = () => 'real'; exports.part = () => 'real';`,
      '__mocks__/greeter.js': `exports.greet = () => 'manual'; exports.part = () => 'manual';`,
      'whole.js': `import { greet, part } from 'greeter';
        export { ask } from './app.js';
        export const all = () => [greet(), part(), jest.requireActual('./db.js').query(), Date.now()];`,
      'a.test.js': `${API}
        jest.mock('fs');
        jest.mock('./db.js', () => ({ query: () => 'runner' }));
        test('mocks', async () => {
          jest.useFakeTimers({ now: 7 });
          const copy = await load('./whole', { fresh: true, mocks: { greeter: partial({ part: () => 'ours' }) } });
          expect(copy.all()).toStrictEqual(['manual', 'ours', 'real', 7]);
          expect(copy.ask()).toBe('runner');
        });
        test('resets', () => {
          const copy = loadSync('./user.js', { mocks: { './db.js': auto(jest.fn) } });
          jest.resetModules();
          copy.ask();
          expect(require('expropriate').mocksOf(copy)['./db.js'].query).toHaveBeenCalledTimes(1);
        });`,
      'b.test.js': `${API}
        test('after an undo, a specifier names the new instance', () => {
          const undo = mock('./db.js', { query: () => 'fake' });
          expect(require('./app.js').ask()).toBe('fake');
          undo();
          const app = require('./app.js');
          expropriate('./user.js').query = () => 'written';
          expect(app.ask()).toBe('written');
        });`,
    };
    const result = jest(files).run(['--maxWorkers=2']);
    assertPassedQuietly(result, 3);
  });

  test(`Jest ${major}: a mock() holds from a set-up file on, and warns if nothing uses it`, () => {
    const files = {
      ...SOURCES,
      'set-up.js': `${API} mock('./user.js', { ask: () => 'fake' }, { persistent: true, allowUnused: true });`,
      'a.test.js': `import { ask } from './app.js'; test('holds', () => expect(ask()).toBe('fake'));`,
      'b.test.js': NEVER_USED,
    };
    const result = jest(files, { setupFiles: ['<rootDir>/set-up.js'] }).run(['--runInBand']);
    assertPassed(result, 2);
    assert.match(result.output, /EXPROPRIATE_UNUSED_MOCK.*'\.\/db\.js'/);
  });

  test(`Jest ${major}: a test's stubs do not reach our own work`, () =>
    assertPassedQuietly(jest(underStubs('jest')).run(), 1));

  test(`Jest ${major}: V8's coverage is the sum over test files`, () => {
    const config = {
      collectCoverage: true,
      coverageProvider: 'v8',
      coverageReporters: ['lcovonly'],
    };
    const project = jest(IN_TWO_FILES, config);
    assertPassed(project.run(['--runInBand']), 2);
    assertSummed(project);
  });

  test(`Jest ${major}: a failure in a copy is reported at its line in the source`, () => {
    assert.match(jest(THROWS_IN_COPY).run().output, /m\.js:5:9/);
  });

  test(`Jest ${major}: watch mode reruns a test when a file that it only loaded changes`, async (t) => {
    const project = jest({ ...ONLY_LOADS, '.gitignore': 'node_modules' });
    const git = (...args) => execFileSync('git', args, { cwd: project.dir, stdio: 'ignore' });
    git('init');
    git('add', '.');
    git('-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'all');
    // Jest runs only the tests that are related to what is not committed.
    project.write({ 'user.js': `${SOURCES['user.js']}\n` });
    await assertRerunsOnEdit(t, project, [...project.command, '--watch', '--runInBand']);
  });

  test(`Jest ${major}: load is refused without withExpropriate, or with another runtime`, () => {
    const byHand = { transform: { '\\.js$': ['expropriate/jest', { transformer: 'babel-jest' }] } };
    const ownRuntime = { runtime: require.resolve(join(JESTS[major], '../jest-runtime')) };
    for (const project of [jest(ONLY_LOADS, byHand, String), jest(ONLY_LOADS, ownRuntime)]) {
      assert.match(
        project.run().output,
        /load\(\) cannot load modules here.*withExpropriate.*'runtime'/,
      );
    }
  });
}
