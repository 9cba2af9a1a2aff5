// The runners' own module mocks beside our plugin, and a transformer that is wrapped by hand.
// test/conformance has the behaviours that every host shares.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { OFF } from '../support/project';
import { assertPassed, JEST_BASE, jestProject, vitestProject } from '../support/runners';

const sources = (ext) => ({
  [`src/dep.${ext}`]: `export const query = () => 'real';`,
  [`src/m.${ext}`]: `import { query } from './dep.js';
// @expropriate
const RATE = 2;
export const scale = (n) => n * RATE;
export const ask = () => query();`,
});

const COMMONJS = {
  'src/dep.js': `exports.query = () => 'real';`,
  'src/m.js': `const { query } = require('./dep.js');
// @expropriate
const RATE = 2;
exports.ask = () => query();`,
};

const IMPORTS = `import { expropriate } from 'expropriate'; import * as m from '../src/m.js';`;
const REQUIRES = `const { expropriate } = require('expropriate'); const m = require('../src/m.js');`;

for (const [version, ext] of [
  [3, 'js'],
  [4, 'js'],
  [4, 'ts'],
  [5, 'js'],
]) {
  test(`Vitest ${version}'s own mocks, .${ext}`, () => {
    const project = vitestProject(
      {
        ...sources(ext),
        'test/mocked.test.js': `${IMPORTS} vi.mock('../src/dep.js', async (original) => ({ ...(await original()), query: () => 'mocked' }));
        test('vi.mock', () => { expect([m.ask(), expropriate(m).query()]).toEqual(['mocked', 'mocked']); });`,
        'test/self-mocked.test.js': `${IMPORTS} vi.mock('../src/m.js', async (original) => ({ ...(await original()), ask: () => 'mocked' }));
        test('vi.mock of a transformed module', () => {
          expect([m.ask(), m.scale(1)]).toEqual(['mocked', 2]);
          expropriate('../src/m.js').RATE = 10; expect(m.scale(1)).toBe(10);
        });`,
      },
      { version },
    );
    const result = project.vitest();
    assertPassed(result, 2);
    assert.doesNotMatch(result.output, /warn/i);
  });
}

const BABEL = {
  presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
};
const TSCONFIG = {
  compilerOptions: {
    target: 'es2022',
    module: 'commonjs',
    allowJs: true,
    isolatedModules: true,
    esModuleInterop: true,
  },
};

for (const { name, files, transformer, head = IMPORTS, esm, packages = [], more } of [
  { name: 'alone', files: COMMONJS, head: REQUIRES },
  {
    name: 'alone, with the browser build',
    files: COMMONJS,
    head: REQUIRES,
    more: { testEnvironmentOptions: { customExportConditions: ['browser'] } },
  },
  { name: 'alone, in ESM mode', files: sources('js'), esm: true },
  {
    name: 'alone, in ESM mode, with the browser build',
    files: sources('js'),
    esm: true,
    more: { testEnvironmentOptions: { customExportConditions: ['browser'] } },
  },
  {
    name: 'around babel-jest',
    files: sources('ts'),
    transformer: ['babel-jest', BABEL],
    packages: ['babel-jest', '@babel/preset-env', '@babel/preset-typescript'],
  },
  {
    name: 'around ts-jest',
    files: { ...sources('ts'), 'tsconfig.json': TSCONFIG },
    transformer: 'ts-jest',
    packages: ['ts-jest', 'typescript'],
  },
  {
    name: 'around @swc/jest',
    files: sources('ts'),
    transformer: ['@swc/jest', { jsc: { target: 'es2022' } }],
    packages: ['@swc/jest'],
  },
]) {
  test(`Jest, ${name}`, () => {
    const env = esm ? { NODE_OPTIONS: '--experimental-vm-modules' } : {};
    const jest = {
      ...JEST_BASE,
      transform: { '\\.[jt]s$': ['expropriate/jest', { transformer }] },
      moduleNameMapper: { '^(\\.\\./src/\\w+|\\./dep)\\.js$': '$1' },
      ...more,
    };
    const manifest = { type: esm ? 'module' : 'commonjs', jest };
    const project = jestProject(
      {
        ...files,
        'package.json': manifest,
        'test/marks.test.js': `${head}
          test('marks', () => { expect([m.RATE, expropriate('../src/m.js').RATE]).toEqual([2, 2]); });`,
        'test/mocked.test.js': esm
          ? `import { jest } from '@jest/globals'; import { expropriate } from 'expropriate';
            jest.unstable_mockModule('../src/dep.js', () => ({ query: () => 'mocked' }));
            test('module mocks', async () => { expect(expropriate(await import('../src/m.js')).query()).toBe('mocked'); });`
          : `jest.mock('../src/dep.js', () => ({ query: () => 'mocked' })); ${head}
            test('jest.mock', () => { expect(m.ask()).toBe('mocked'); });`,
      },
      packages,
    );
    assertPassed(project.jest([], env), 2);
    if (name !== 'alone') return;

    // The cache is warm now. Its key must hold the options and the switch.
    project.write({ 'package.json': { ...manifest, expropriate: { prefix: '$' } } });
    assert.match(project.jest().output, /● marks[^]*Tests: +1 failed/);
    project.write({ 'package.json': manifest });
    assert.match(project.jest([], OFF).output, /● marks/);
  });
}
