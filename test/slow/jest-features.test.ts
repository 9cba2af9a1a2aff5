// `load` and `mock` beside the features of Jest that take a config or a process of their own.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertPassed, JESTS, runnerProject } from '../support/runners';

const FAKE = `{ query: () => 'fake' }`;

const ES_MODULES = {
  head: `import { load, mock, partial } from 'expropriate'; import { jest } from '@jest/globals';`,
  files: {
    'package.json': { type: 'module' },
    'db.js': `export const query = () => 'real';`,
    'repo.js': `import { query } from './db.js'; export const find = () => query();`,
  },
};

const COMMONJS = {
  head: `const { loadSync, mock, partial } = require('expropriate');`,
  files: {
    'db.js': `exports.query = () => 'real';`,
    'repo.js': `const db = require('./db.js'); exports.find = () => db.query();`,
    'app.js': `exports.find = require('./repo.js').find;`,
  },
};

function projectOf(major, format, body, { files = {}, config = {}, flags = [] } = {}) {
  const options = { transform: {}, cacheDirectory: '<rootDir>/node_modules/.jest', ...config };
  const all = {
    ...format.files,
    'jest.config.cjs': `module.exports = require('expropriate/jest').withExpropriate(${JSON.stringify(options)});`,
    'a.test.js': `${format.head}\n${body}`,
    ...files,
  };
  const ofFormat = format === ES_MODULES ? ['--experimental-vm-modules'] : [];
  const command = [...ofFormat, ...flags, join(JESTS[major], 'bin/jest.js'), '--runInBand'];
  return runnerProject(all, { jest: JESTS[major] }, command);
}

const runOf = (...args: Parameters<typeof projectOf>) => projectOf(...args).run();

for (const major of Object.keys(JESTS)) {
  test(`Jest ${major}: load follows an async resolver, and mock() says where it cannot`, () => {
    const files = {
      'db.web.js': `export const query = () => 'web';`,
      'resolver.cjs': `exports.async = async (name, options) => options.defaultResolver(name.replace('db.js', 'db.web.js'), options);`,
    };
    const body = `test('mock() guesses wrong', async () => {
        const undo = mock('./db.js', ${FAKE}, { imports: true, allowUnused: true });
        await expect(import('./repo.js')).rejects.toThrow(/async resolver, which takes '.\\/db.js' for db.web.js/);
        undo();
      });
      test('load', async () => expect((await load('./repo.js', { mocks: { './db.js': partial({}) } })).find()).toBe('web'));
      test('the fix', async () => {
        mock('./db.web.js', ${FAKE}, { imports: true });
        expect((await import('./repo.js')).find()).toBe('fake');
      });`;
    const config = { resolver: '<rootDir>/resolver.cjs' };
    assertPassed(runOf(major, ES_MODULES, body, { files, config }), 3);
  });

  test(`Jest ${major}: a copy has the text of a transformer that is only asynchronous`, () => {
    const files = {
      'transformer.cjs': `exports.processAsync = async (code) => ({ code: code.replace("'real'", "'transformed'") });`,
    };
    const body = `test('loads', async () => expect((await load('./repo.js', { fresh: true })).find()).toBe('transformed'));`;
    const config = { transform: { '\\.js$': '<rootDir>/transformer.cjs' } };
    assertPassed(runOf(major, ES_MODULES, body, { files, config }), 1);
  });

  test(`Jest ${major}: a key may be an alias that only the compiler knows`, () => {
    const files = {
      'rate.js': 'export default () => 1;',
      'tax.js': 'export default () => 1;',
      'price.js': `import rate from '@/rate'; import tax from '@/tax'; export const price = () => [rate(), tax()];`,
      'transformer.js': `const { transformSync } = require(${JSON.stringify(require.resolve('esbuild'))});
        exports.process = (code) => transformSync(code.replaceAll("from '@/", "from './"), { format: 'cjs' });`,
    };
    const body = `test('a key', () => {
        expect(loadSync('./price.js', { mocks: { '@/tax': { default: () => 2 } } }).price()).toEqual([1, 2]);
      });
      test('where no text shows it', () => expect(() => mock('@/rate', {})).toThrow(/moduleNameMapper/));`;
    const config = { transform: { '\\.js$': '<rootDir>/transformer.js' } };
    assertPassed(runOf(major, COMMONJS, body, { files, config }), 2);
  });

  test(`Jest ${major}: deep keeps the manual mock of a package, until that is unmocked`, () => {
    const files = {
      'node_modules/client/index.js': `exports.name = require('os').EOL;`,
      '__mocks__/client.js': `exports.name = 'manual';`,
      'user.js': `exports.name = require('client').name;`,
    };
    const body = `const name = () => loadSync('./user.js', { deep: true, allowUnused: true, mocks: { os: { EOL: 'fake' } } }).name;
      test('manual', () => expect(name()).toBe('manual'));
      test('unmocked', () => expect((jest.dontMock('client'), name())).toBe('fake'));`;
    assertPassed(runOf(major, COMMONJS, body, { files }), 2);
  });

  test(`Jest ${major}: deep is refused only behind a jest.mock that runs the real module`, () => {
    const body = `const copy = () => loadSync('./app.js', { deep: true, allowUnused: true, mocks: { './db.js': ${FAKE} } });
      test('not for an automock, though the real one has run', () => {
        require('./repo.js');
        jest.doMock('./repo.js');
        expect(copy().find()).toBe(undefined);
      });
      test('for requireActual', () => {
        jest.resetModules().doMock('./repo.js', () => ({ ...jest.requireActual('./repo.js') }));
        expect(copy).toThrow(/repo.js: the runner's own mock.*'.\\/db.js'/);
      });`;
    assertPassed(runOf(major, COMMONJS, body), 2);
  });

  test(`Jest ${major}: no fake is lost or kept behind a manual mock, or a factory that loads a file`, () => {
    const files = {
      '__mocks__/repo.js': `const db = require('../db.js'); exports.find = () => db.query();`,
      'other.js': COMMONJS.files['repo.js'],
    };
    const body = `test.each([[undefined], [() => require('./other.js')]])('%#', (factory) => {
        jest.resetModules().doMock('./repo.js', factory);
        const undo = mock('./db.js', ${FAKE});
        expect(require('./app.js').find()).toBe('fake');
        undo();
        expect(require('./app.js').find()).toBe('real');
        expect(() => loadSync('./app.js', { deep: true, mocks: { './db.js': ${FAKE} } })).toThrow(/the runner's own mock/);
      });`;
    assertPassed(runOf(major, COMMONJS, body, { files }), 2);
  });

  test(`Jest ${major}: an undo inside isolateModules holds outside it`, () => {
    const body = `test('is undone', () => {
      const undo = mock('./db.js', ${FAKE});
      require('./app.js');
      jest.isolateModules(() => undo());
      expect(require('./app.js').find()).toBe('real');
    });`;
    assertPassed(runOf(major, COMMONJS, body), 1);
  });

  test(`Jest ${major}: the mock() of a set-up file ends quietly after resetModules`, () => {
    const files = {
      'set-up.js': `${COMMONJS.head} mock('./db.js', ${FAKE}, { persistent: true });`,
    };
    const body = `test('has it', () => expect(require('./repo.js').find()).toBe('fake')); test('needs none', () => {});`;
    const config = { resetModules: true, setupFilesAfterEnv: ['./set-up.js'] };
    assertPassed(runOf(major, COMMONJS, body, { files, config }), 2);
  });

  test(`Jest ${major}: the path of a project may have a ? or a #`, () => {
    const body = `const mocks = { './db.js': partial(${FAKE}) };
      test('load', async () => expect((await load('./repo.js', { mocks })).find()).toBe('fake'));
      test('mock', async () => {
        mock('./db.js', mocks['./db.js'], { imports: true });
        expect((await import('./repo.js')).find()).toBe('fake');
      });`;

    // Jest itself finds no transformer that is installed below a `?`.
    for (const [folder, stays] of [['why?', 'node_modules'], ['C#']]) {
      const project = projectOf(major, ES_MODULES, body);
      const names = readdirSync(project.dir).filter((name) => name !== stays);
      mkdirSync(project.at(folder));
      for (const name of names) renameSync(project.at(name), project.at(`${folder}/${name}`));
      project.write({ 'package.json': {} });
      assertPassed(project.run(['--config', `${folder}/jest.config.cjs`]), 2);
    }
  });
}

test('Jest: mock() holds for JSON with its attribute, and under automock', () => {
  const files = {
    'data.json': { size: 1 },
    'user.js': `import data from './data.json' with { type: 'json' }; export { query } from './db.js'; export { data };`,
  };
  const body = `test('mocks', async () => {
    mock('./data.json', { size: 2 }, { imports: true });
    mock('./db.js', ${FAKE}, { imports: true });
    const { data, query } = await import('./user.js');
    expect([data.size, query()]).toEqual([2, 'fake']);
  });`;
  const config = { automock: true, unmockedModulePathPatterns: ['user.js'] };
  assertPassed(runOf(30, ES_MODULES, body, { files, config }), 1);
});

test('Jest: a private member that has gone, or is no longer called, is an error with the version', () => {
  const body = `test('would pass', async () => {
    mock('./db.js', {}, { imports: true, allowUnused: true });
    await new Promise((resolve) => setTimeout(resolve, 20));
  });`;
  function outputAfter(change) {
    const runtime = JSON.stringify(join(JESTS[30], '../jest-runtime'));
    const text = `const { prototype } = require(${runtime}).default;
      const { setGlobalsForRuntime } = prototype;
      prototype.setGlobalsForRuntime = function (globals) { ${change}; setGlobalsForRuntime.call(this, globals); };`;
    const options = { files: { 'change.cjs': text }, flags: ['--require', './change.cjs'] };
    const { status, output } = runOf(30, ES_MODULES, body, options);
    assert.equal(status, 1, output);
    return output;
  }

  const gone = 'this.mockState.isExplicitlyUnmocked = undefined';
  assert.match(
    outputAfter(gone),
    /Jest 30\.\d+\.\d+ loads its modules.*it has no mockState\.isExp/,
  );

  const notCalled = `const real = this.esmLoader.resolveSpecifierForSyncGraph;
    Object.defineProperty(this.esmLoader, 'resolveSpecifierForSyncGraph', { get: () => real, set() {} })`;
  assert.match(
    outputAfter(notCalled),
    /Jest 30\.\d+\.\d+ loads its modules.*does not see its imports/,
  );
});
