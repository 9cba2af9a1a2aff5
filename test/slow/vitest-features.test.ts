// `load` and `mock` beside the features of Vitest that take a command, a config or a process of their own.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertPassed, runnerProject, VITESTS } from '../support/runners';

const API = `import { lazy, load, loadSync, mock, partial } from 'expropriate';`;
const FAKE = `{ deep: true, mocks: { './db.js': { query: () => 'fake' } } }`;

const SOURCES = {
  'package.json': { type: 'module' },
  'db.js': `export const query = () => 'real';`,
  'repo.js': `import { query } from './db.js'; export const find = () => query();`,
  'app.js': `export { find } from './repo.js';`,
};

/** `more` is the text of more members of the config. */
function projectOf(major, files, { config = {}, plugin = '[]', more = '' } = {}) {
  const text = `import expropriate from 'expropriate/vite';
    export default { plugins: [${plugin}, expropriate()], test: ${JSON.stringify({ globals: true, ...config })}, ${more} };`;
  const all = { ...SOURCES, 'vitest.config.js': text, ...files };
  return runnerProject(all, { vitest: VITESTS[major] }, [join(VITESTS[major], 'vitest.mjs')]);
}

const runOf = (major, body, options = {}) =>
  projectOf(major, { 'a.test.js': `${API}\n${body}`, ...options.files }, options).run(
    ['run'],
    options.env,
  );

for (const major of Object.keys(VITESTS)) {
  test(`Vitest ${major}: related finds a test that only loads a file, or one above it`, () => {
    const loading = (specifier) => `${API} test('loads', () => load(${specifier}));`;
    const files = {
      'other.js': 'export {};',
      'data.bin': '\0{',
      'path.test.js': loading(`'./app.js'`),
      'alias.test.js': loading(`'@/repo'`),
      'url.test.js': loading(`new URL('./db.js', import.meta.url)`),
      'query.test.js': loading(`'./app.js?again'`),
      'mocked.test.js': `${loading(`'./repo.js'`)} vi.mock('./repo.js', () => ({}));`,
      'unrelated.test.js': `${loading(`'./other.js'`)} String('./data.bin');`,
    };
    const project = projectOf(major, files, { more: `resolve: { alias: { '@': process.cwd() } }` });
    const result = project.run(['related', 'db.js', '--run', '--reporter=verbose']);
    assertPassed(result, 5);
    assert.doesNotMatch(result.output, /unrelated/);
  });

  test(`Vitest ${major}: await load() never blocks, and mock() does`, () => {
    const files = {
      'barrel.js': `export * from './db.js'; export { find } from './repo.js';`,
      'legacy.cjs': `exports.os = require('node:os'); exports.later = () => require('files');`,
      'node_modules/files/index.js': `module.exports = require('node:os');`,
      'all.js': `export { find } from './barrel.js'; export { default as legacy } from './legacy.cjs';
        export const get = (name) => import(/* @vite-ignore */ name);`,
    };
    const body = `test('loads', async () => {
        const mocks = { './barrel.js': lazy(() => partial({ find: () => 1 })), 'node:os': { EOL: 2 }, './db.js': partial({ query: () => 3 }) };
        const { find, legacy, get } = await load('./all.js', { deep: true, mocks });
        expect([find(), legacy.later().EOL, (await get('./app.js')).find()]).toEqual([1, 2, 3]);
      });
      test('mocks', () => mock('./repo.js', {}, { imports: true, allowUnused: true })());`;
    const project = projectOf(major, { ...files, 'a.test.js': `${API} ${body}` });
    const outputOf = (name) => {
      const result = project.run(['run', '-t', name], { EXPROPRIATE_DEBUG: 'true' });
      assertPassed(result, 1);
      return result.output;
    };
    assert.doesNotMatch(outputOf('loads'), /waits for Vitest/);
    assert.match(outputOf('mocks'), /waits for Vitest/);
  });

  test(`Vitest ${major}: a syntax error names its file, and shows its line`, () => {
    const files = { 'typo.js': '\nexport const total = (;' };
    const body = `test('fails', () => expect(load('./ty' + 'po.js')).rejects.toThrow(/File: .*typo\\.js.*export const total/s));`;
    assertPassed(runOf(major, body, { files }), 1);
  });

  test(`Vitest ${major}: dynamicImportSettled waits for the import() of a copy`, () => {
    const files = {
      'page.js': `await new Promise((resolve) => setTimeout(resolve, 100)); export { query } from './db.js';`,
      'router.js': `export let page; export const open = () => void import('./page.js').then((it) => (page = it));`,
    };
    const body = `test('waits', async () => {
      const router = await load('./router.js', ${FAKE});
      router.open();
      await vi.dynamicImportSettled();
      expect(router.page.query()).toBe('fake');
    });`;
    assertPassed(runOf(major, body, { files }), 1);
  });

  test(`Vitest ${major}: deep is refused only behind a vi.mock that runs the real module`, () => {
    const body = `vi.mock('./repo.js', async (original) => ({ ...(await original()) }));
      const REFUSAL = /repo.js: the runner's own mock.*'.\\/db.js'/;
      test('as the factory runs', () => expect(load('./app.js', ${FAKE})).rejects.toThrow(REFUSAL));
      test('after a reset, which keeps the mock', () => {
        vi.resetModules();
        return expect(load('./app.js', ${FAKE})).rejects.toThrow(REFUSAL);
      });
      test('not for a fake that is not below it', () => load('./app.js', { deep: true, allowUnused: true, mocks: { os: {} } }));
      test('not for a whole mock, though the real one has run', async () => {
        vi.doMock('./repo.js', () => ({ find: () => 'whole' }));
        vi.resetModules();
        expect((await load('./app.js', { ...${FAKE}, allowUnused: true })).find()).toBe('whole');
      });`;
    assertPassed(runOf(major, body), 4);
  });

  test(`Vitest ${major}: no fake is lost or kept behind a manual mock, or a factory that loads a file`, () => {
    const files = {
      '__mocks__/repo.js': SOURCES['repo.js'].replace('./', '../'),
      'other.js': SOURCES['repo.js'],
    };
    const body = `test.each([[() => import('./other.js')], [undefined]])('%#', async (factory) => {
        vi.resetModules().doMock('./repo.js', factory);
        const undo = mock('./db.js', { query: () => 'fake' }, { imports: true });
        expect((await import('./app.js')).find()).toBe('fake');
        undo();
        expect((await import('./app.js')).find()).toBe('real');
        await expect(load('./app.js', ${FAKE})).rejects.toThrow(/the runner's own mock/);
      });`;
    assertPassed(runOf(major, body, { files }), 2);
  });

  test(`Vitest ${major}: with no isolation, a mock() in what a set-up file imports holds for each file`, () => {
    const file = `import { find } from './repo.js'; test('holds', () => expect(find()).toBe('fake'));`;
    const files = {
      'mocks.js': `${API} mock('./db.js', { query: () => 'fake' }, { imports: true, persistent: true });`,
      'set-up.js': `import './mocks.js';`,
      'a.test.js': file,
      'b.test.js': file,
      'c.test.js': file,
    };
    const config = { isolate: false, fileParallelism: false, setupFiles: ['set-up.js'] };
    assertPassed(projectOf(major, files, { config }).run(['run']), 3);
  });
}

test("Vitest: a test's timeout stops a load that waits for a plugin", () => {
  const plugin = `{ name: 'never', transform: (_, id) => (id.endsWith('/repo.js') ? new Promise((resolve) => setTimeout(resolve, 3000)) : null) }`;
  const body = `let hasEnded = false;
    test.fails('times out', () => load('./re' + 'po.js').then(() => (hasEnded = true)), 100);
    test('and the next test runs meanwhile', () => expect(hasEnded).toBe(false));`;
  assert.equal(runOf(5, body, { plugin }).status, 0);
});

test('Vitest: mock() gets its answer while the channel is full of logs', () => {
  const body = `test('mocks', async () => {
    for (let n = 0; n < 4; n++) await console.log('x'.repeat(200_000));
    mock('./db.js', { query: () => 'fake' }, { imports: true });
    expect((await import('./app.js')).find()).toBe('fake');
  });`;
  assertPassed(runOf(5, body, { config: { pool: 'forks', silent: true } }), 1);
});

test('Vitest: mock() gets its answer with every function of fs stubbed', () => {
  const body = `import fs from 'node:fs';
    test('mocks', () => {
      const spies = Object.keys(fs).filter((name) => /Sync$/.test(name) && fs[name]).map((name) => vi.spyOn(fs, name).mockImplementation(() => {}));
      mock('./db.js', {}, { imports: true, allowUnused: true })();
      const called = spies.filter((spy) => spy.mock.calls.length > 0).length;
      vi.restoreAllMocks();
      expect(called).toBe(0);
    });`;
  assertPassed(runOf(5, body), 1);
});

test('Vitest: an interrupted run leaves no folder', () => {
  const body = `test('is interrupted', async () => {
    mock('./db.js', {}, { imports: true, allowUnused: true });
    expect(readdirSync(tmpdir()).join()).toMatch(/expropriate-/);
    process.kill(process.pid, 'SIGINT');
    await new Promise((resolve) => setTimeout(resolve, 3000));
  });`;
  const head = `${API} import { readdirSync } from 'node:fs'; import { tmpdir } from 'node:os';`;
  const project = projectOf(5, { 'a.test.js': head + body }, { config: { pool: 'threads' } });
  mkdirSync(project.at('temporary'));

  assert.equal(project.run(['run'], { TMPDIR: project.at('temporary') }).status, 130);
  assert.doesNotMatch(readdirSync(project.at('temporary')).join(), /expropriate/);
});

test('Vitest: where its folder cannot be made, mock() fails by name, and load() works', () => {
  const body = `import { writeFileSync } from 'node:fs';
    test('both', async () => {
      writeFileSync(inject('expropriate').folder, '');
      expect(() => mock('./db.js', {}, { imports: true })).toThrow(/mock.. cannot load.*has to wait.*temporary folder.*await load/);
      expect((await load('./app.js', ${FAKE})).find()).toBe('fake');
    });`;
  assertPassed(runOf(5, `import { inject } from 'vitest'; ${body}`), 1);
});

test('Vitest: a pool that is not Node is refused by name', () => {
  const files = {
    'no-vm.cjs': `require('node:vm').compileFunction = () => { throw new Error('not implemented'); };`,
  };
  const body = `test('refuses', () => expect(load('./db.js')).rejects.toThrow(/does not run in Node.*replaceImports/));`;
  assertPassed(runOf(5, body, { files, config: { execArgv: ['--require', './no-vm.cjs'] } }), 1);
});

test('Vitest: a private member that has gone, or is no longer called, is an error with the version', () => {
  const runner = '__vitest_mocker__.moduleRunner';
  const gone = `delete Object.getPrototypeOf(${runner}).fetchModule; test('fails', () => load('./db.js'));`;
  assert.match(
    runOf(5, gone).output,
    /Vitest 5\.\d+\.\d+ loads its modules.*it has no fetchModule/,
  );

  const notCalled = `const { cachedModule } = ${runner};
    Object.defineProperty(${runner}, 'cachedModule', { get: () => cachedModule, set() {} });
    test('would pass', async () => {
      mock('./db.js', {}, { imports: true, allowUnused: true });
      await import('./app.js');
    });`;
  const { status, output } = runOf(5, notCalled);
  assert.equal(status, 1);
  assert.match(output, /Vitest 5\.\d+\.\d+ loads its modules.*does not see its imports/);
});
