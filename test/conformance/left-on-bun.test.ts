import { BUN, OFFLINE } from '../support/runtimes';
import { sameOffAndOn } from './left-on/compare';

const IN_BUN = { binary: BUN, env: { ...OFFLINE, CI: 'false' } };

const named = (names, text) => Object.fromEntries(names.map((name) => [name, text]));

/** Bun's mocks cannot all be taken back, so each call has a module of its own. */
const MOCKED =
  `again automatic by-global factory for-every-file in-helper in-preload later manual original
  partial patched pattern shared spied template unloaded unmocked watched`.split(/\s+/);

const MOCKED_TEXT = `(globalThis.runs ??= []).push(import.meta.file);
let calls = 0;
export const name = (): string => 'real';
export const greet = (): string => 'hello, ' + name();
export const count = (): number => ++calls;`;

const mockingWith = (flags, preloadRuns) => ({
  ...IN_BUN,
  name: ['Bun: its own mocks', ...flags].join(', with '),
  fixture: 'bun-mocks',
  files: named(
    MOCKED.map((name) => `${name}.ts`),
    MOCKED_TEXT,
  ),
  args: ['test', '--preload=./preload.ts', ...flags],
  features: 29 + preloadRuns,
  transforms: ['jest.test.ts', 'vi.test.ts', 'helper.ts', 'preload.ts', 'partial.ts'],
});

const REPORTS_MODE = `globalThis.seen = (function () { return typeof this; })();`;

/** Texts whose format Bun has to work out. */
const FORMATS = {
  'plain.js': REPORTS_MODE,
  'plain.ts': REPORTS_MODE,
  'this.mjs': `this.a = 1; ${REPORTS_MODE}`,
  'required.cts': `const a = 1; ${REPORTS_MODE}`,
  'required.cjs': `const a = 1; ${REPORTS_MODE}`,
  'required.mjs': `const a = require; ${REPORTS_MODE}`,
  'required.mts': `const a = 1; ${REPORTS_MODE}`,
  'evaluates.js': `const a = eval('1');`,
  'only-imports.js': `import os from 'node:os'; const a = os;`,
  'type-and-exports.ts': `import { CpuInfo } from 'node:os'; module.exports = { a: 1 };`,
  'element.js': `export const a = [<b />];`,
  'comment.js': '// nothing',
  'meta-and-require.js': `const a = require('node:os'); globalThis.seen = import.meta.file;`,
  'type-import.ts': `import type { CpuInfo } from 'node:os'; const a = require('node:os');`,
  'empty.js': '',
  'only-types.ts': 'export type A = 1; interface B {}',
  'strict.js': `'use strict'; const a = 1;`,
  'exports.js': `const a = 1; exports.a = a; ${REPORTS_MODE}`,
  'exports.mjs': `const a = 1; module.exports = { a };`,
  'exports.ts': `const a: number = 1; export = { a };`,
  'requires.js': `const os = require('node:os'); ${REPORTS_MODE}`,
  'dirname.js': `const a = __dirname; ${REPORTS_MODE}`,
  'module.cjs': `export const a = 1;`,
  'module.cts': `export const a = 1;`,
  'import-and-exports.js': `import os from 'node:os'; module.exports = { a: typeof os };`,
  'meta-and-exports.js': `const a = import.meta.file; module.exports = { a };`,
  'meta.js': `globalThis.seen = import.meta.file;`,
  'export-and-module.js': `export const a = typeof module;`,
  'awaits.js': `const a = await 1; globalThis.seen = a;`,
  'returns.js': `const a = 1; exports.a = a; return;`,
  'shebang.js': `#!/usr/bin/env bun\nconst a = 1; module.exports = { a };`,
  'order-mark.ts': `\ufeffexport const a: string = 'é';`,
  'built.js': `// @bun\nconst a = 'é'; export { a };`,
  'built-commonjs.js': `// @bun @bun-cjs\n(function(exports, require, module, __filename, __dirname) {const a = 1; exports.a = a;})\n`,
  'broken.ts': 'export const = 1;',
};

const formatsIn = (type) =>
  Object.entries({ ...FORMATS, 'package.json': { type } }).map(([name, text]) => [
    `formats/${type ?? 'untyped'}/${name}`,
    text,
  ]);

const SOURCES = {
  ...IN_BUN,
  fixture: 'bun-sources',
  files: {
    'package.json': { type: 'module', expropriate: { exclude: ['excluded.ts'] } },
    'tsconfig.json': {
      compilerOptions: {
        jsx: 'react',
        jsxFactory: 'h',
        jsxFragmentFactory: 'Fragment',
        experimentalDecorators: true,
        paths: { '@/*': ['./*'] },
      },
    },
    'data.json': { size: 1 },
    'settings.js': 'size = 1',
    'node_modules/own-jsx/jsx-dev-runtime.js': 'export const jsxDEV = (tag) => `own ${tag}`;',
    ...named(
      ['asset.ts', 'first.ts', 'second.ts', 'third.ts', 'fourth.ts', 'taken.ts', 'late.ts'],
      'export const size: number = 1;',
    ),
    ...Object.fromEntries([undefined, 'module', 'commonjs'].flatMap(formatsIn)),
  },
  transforms: ['sample.ts', 'first.ts', 'uses-macros.ts', 'view.tsx', 'formats/untyped/exports.js'],
};

const LOADED = {
  'typed.js': `import { Size, size } from './sizes.js'; export const value: Size = <Size>size;`,
  'sizes.js': 'export type Size = number; export const size = 1;',
  'drops-import.js': `import { Size } from './sizes.js'; export const value = 1;`,
  'element.ts': `/** @jsxRuntime classic */ /** @jsx String */ export const value: string = <b />;`,
  'text.mjs': 'export const value = 1;',
  'asset.mts': 'export const value = 1;',
  'data.cts': '{ "value": 1 }',
  'other.bagel': 'export const value: number = 1;',
};

const LOADERS = { js: 'ts', ts: 'tsx', mjs: 'text', mts: 'file', cts: 'json', bagel: 'ts' };
const LOADERS_TOML = Object.entries(LOADERS).reduce(
  (toml, [extension, loader]) => `${toml}".${extension}" = "${loader}"\n`,
  '[loader]\n',
);

const choosingLoaders = (way, files, flags) => ({
  ...IN_BUN,
  name: `Bun: loaders, by ${way}`,
  files: {
    ...LOADED,
    ...files,
    'a.test.tsx': `for (const name of ${JSON.stringify(Object.keys(LOADED))})
      test(name, async () => console.log('SEEN ' + name + ':', JSON.stringify(await import('./' + name))));`,
  },
  args: ['test', ...flags],
  features: Object.keys(LOADED).length,
  transforms: ['typed.js', 'drops-import.js', 'element.ts'],
});

sameOffAndOn([
  mockingWith([], 1),
  mockingWith(['--isolate'], 6),
  mockingWith(['--isolate=modules'], 6),
  mockingWith(['--globals=vitest'], 1),
  mockingWith(['--parallel=2'], 6),
  {
    ...SOURCES,
    name: 'Bun: import attributes, settings, formats, plugins and workers',
    args: [
      'test',
      '--preload=./plugin.ts',
      '--define=BUILD:"test"',
      '--drop=console.assert',
      '--feature=FLAG',
    ],
    features: 30 + 3 * Object.keys(FORMATS).length,
  },
  choosingLoaders('bunfig.toml', { 'bunfig.toml': LOADERS_TOML }, []),
  choosingLoaders('--config', { 'other.toml': LOADERS_TOML }, ['--config=other.toml']),
  choosingLoaders(
    '--loader',
    {},
    Object.entries(LOADERS).map(([extension, loader]) => `--loader=.${extension}:${loader}`),
  ),
]);
