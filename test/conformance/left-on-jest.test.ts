// What Jest offers is the same with the switch off and on, and what cannot be is refused.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { OFF } from '../support/project';
import { assertPassed, jestProject, JESTS } from '../support/runners';
import { sameOffAndOn } from './left-on/compare';
import ENTRIES from './left-on/fixtures/jest-transformers/entries.cjs';

const SOURCES_OF_SHAPES = Object.fromEntries(
  Object.keys(ENTRIES).flatMap((name) => [
    [`sources/${name}.cjs`, `exports.stamp = 'UNTRANSFORMED';`],
    [`sources/${name}.mjs`, `export const stamp = 'UNTRANSFORMED';`],
  ]),
);

const INSTALLED_PRESET = {
  'node_modules/shared-preset/jest-preset.js': `module.exports = require('../../presets/word.js');`,
};

/** Jest 30 leaves the types to Node. */
const IN_TYPESCRIPT = {
  'projects/typescript/jest.config.cts': `const preset: string = '../../presets/word.js';
    module.exports = require('expropriate/jest').withExpropriate({ ...require('../../base.js').named('typescript'), preset });`,
};

const HALF = 'type N = number;\n\nexport function half(n: N) {\n  return n ? n / 2 : 0;\n}\n';
const built = ts.transpileModule(HALF, {
  fileName: 'half.ts',
  compilerOptions: { sourceMap: true },
});
const BUILT_WITH_MAP = {
  'built/half.ts': HALF,
  'built/half.js': built.outputText,
  'built/half.js.map': built.sourceMapText,
};

for (const [major, folder] of Object.entries(JESTS)) {
  // Jest 29 imports a file with a top-level `await` only where no ES module can be required.
  const flag = major === '29' ? '--no-experimental-require-module' : '';
  const jest = (name, ...args) => ({
    name: `Jest ${major}: ${name}`,
    links: { jest: folder },
    env: { NODE_OPTIONS: `--experimental-vm-modules ${flag}` },
    args: [join(folder, 'bin/jest.js'), '--cacheDirectory=.cache', ...args],
  });

  sameOffAndOn([
    {
      ...jest('each shape of a transformer'),
      fixture: 'jest-transformers',
      files: SOURCES_OF_SHAPES,
      features: Object.keys(SOURCES_OF_SHAPES).length + 1,
      transforms: ['sources/async-only.mjs', 'sources/awaiting.cjs', 'sources/aliased.cjs'],
    },
    {
      ...jest('each way to write a config', '--runInBand'),
      fixture: 'jest-configs',
      files: { ...INSTALLED_PRESET, ...(major !== '29' && IN_TYPESCRIPT) },
      features: major === '29' ? 12 : 13,
      transforms: ['probe/word.js'],
    },
    {
      ...jest(
        'the projects of a preset, in workers',
        '--config=platforms.config.js',
        '--maxWorkers=2',
      ),
      fixture: 'jest-configs',
      features: 2,
      transforms: ['probe/word.js'],
    },
    ...['babel', 'v8'].map((provider) => ({
      ...jest(
        `its mocking calls and options, with ${provider} coverage`,
        '--runInBand',
        '--coverage',
        `--coverageProvider=${provider}`,
      ),
      fixture: 'jest-mocks',
      files: BUILT_WITH_MAP,
      features: 35,
      transforms: ['repo.js', 'price.mjs', 'built/half.js'],
    })),
  ]);
}

const WRAP = `require('expropriate/jest').withExpropriate`;
const ANY_TEST = `test('runs', () => {});`;
const transformingWith = (file) => `{ transform: { '\\\\.js$': require.resolve('${file}') } }`;
const UNCHANGED = 'exports.process = (code) => ({ code });';

test('Jest: the API is no automock', () => {
  const project = jestProject({
    'jest.config.js': `module.exports = ${WRAP}({ automock: true, transform: {} });`,
    'repo.js': `const db = require('./db.js'); exports.find = () => db.query();`,
    'db.js': `exports.query = () => 'real';`,
    'a.test.js': `test('a copy', () => {
      const copy = require('expropriate').loadSync('./repo.js', { mocks: { './db.js': { query: () => 'fake' } } });
      expect(copy.find()).toBe('fake');
    });`,
  });
  assertPassed(project.jest(), 1);
});

test('Jest: a preset that is missing gets the words of Jest', () => {
  const project = jestProject({
    'jest.config.js': `module.exports = ${WRAP}({ preset: 'absent' });`,
  });
  assert.match(project.jest().output, /Validation Error[^]*Preset absent not found/);
});

for (const option of [
  `transformIgnorePatterns: './a.js'`,
  `setupFiles: './a.js'`,
  `transform: './a.js'`,
  `transform: { a: false }`,
  `projects: './a.js'`,
  `preset: ['ts-jest']`,
]) {
  test(`Jest: the mistake { ${option} } gets the words of Jest`, () => {
    const project = jestProject({
      'jest.config.js': `module.exports = ${WRAP}({ ${option} });`,
      'a.test.js': ANY_TEST,
    });
    const [off, on] = [OFF, {}].map((env) => project.jest([], env));
    assert.equal(off.status, 1);
    assert.deepEqual(on, off);
  });
}

test('Jest: the API loads under another object in the place of process', () => {
  const project = jestProject({
    'jest.config.js': `module.exports = ${WRAP}({ transform: {} });`,
    'm.js': `const hidden = 1;`,
    'a.test.js': `test('reaches', () => {
      const real = process;
      global.process = { env: {} };
      try {
        const { expropriate, loadSync } = require('expropriate');
        expect([require('./m.js'), loadSync('./m.js')].map((m) => expropriate(m).hidden)).toEqual([1, 1]);
      } finally {
        global.process = real;
      }
    });`,
  });
  assertPassed(project.jest(), 1);
});

test('Jest: a file that its config keeps from transformers is explained by that option', () => {
  const project = jestProject({
    'jest.config.js': `module.exports = ${WRAP}({ transformIgnorePatterns: ['/m\\\\.js$', '/node_modules/'] });`,
    'm.js': `const hidden = 1;`,
    'a.test.js': `test('reaches', () => void require('expropriate').expropriate(require('./m.js')));`,
  });
  assert.match(project.jest().output, /did not transform it.*'transformIgnorePatterns'/);
});

test('Jest: a preset that was looked for in the wrong folder is refused', () => {
  const project = jestProject({
    'jest.config.js': `module.exports = ${WRAP}({ preset: './preset.js' });`,
    'preset.js': `module.exports = ${transformingWith('./unchanged.js')};`,
    'unchanged.js': UNCHANGED,
    'app/preset.js': 'module.exports = {};',
    'app/a.test.js': ANY_TEST,
  });
  const { status, output } = project.jest([`--rootDir=${project.at('app')}`]);
  assert.equal(status, 1);
  assert.match(output, /looked for '\.\/preset\.js' from .*, and Jest from .*app.*'rootDir'/);
});

test('Jest: a transform that was added after the call is not skipped in silence', () => {
  const project = jestProject({
    'jest.config.js': `module.exports = { ...${WRAP}({}), preset: './preset.js' };`,
    'preset.js': `module.exports = ${transformingWith('./unchanged.js')};`,
    'unchanged.js': UNCHANGED,
    'a.test.js': ANY_TEST,
  });
  const { status, output } = project.jest();
  assert.equal(status, 1);
  assert.match(output, /was added after withExpropriate had run.*around the finished config/);
});
