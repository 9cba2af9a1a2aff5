// `@ts-expect-error` fails the compilation where there is no error, so each line below is a check.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bin, CLI, createProject, OFF } from '../support/project';

const SOURCES = {
  'src/lib/money.ts':
    'export interface Money { cents: number }\nexport const zero: Money = { cents: 0 };',
  'src/cart.ts': `import { zero, type Money } from './lib/money.js'; import { zero as aliased } from '@lib/money.js';
    interface Line { price: import('./lib/money.js').Money }
    declare global { var shopName: string; }
    const MAX = 10; const MODE = 'a' as 'a' | 'b';
    class Ledger { #n = 0; size(): number { return this.#n; } }
    export class Cart { #lines: Line[] = []; get lines(): Line[] { return this.#lines; } }
    function add(a: number, b = 0): number { return a + b + MAX + MODE.length; }
    function total(cart: Cart): Money { return cart.lines[0]?.price ?? zero ?? aliased; }
    export default () => [add, total, Ledger];`,
  'src/tagged.mts': `// @expropriate\nfunction tagged(text: string): number { return text.length; }\n// @expropriate\nclass Box { size = 1; }\nconst closed = 1; export const shown = [tagged, closed, Box];`,
  'src/plain.js': `#!/usr/bin/env node\n// @ts-check\n/** @param {import('./lib/money.js').Money} money */\nfunction add(money) { return money.cents; }\nexport const use = add;`,
  'src/named.cjs': `/** @param {number} n */\nfunction add(n) { return n; }\n// @expropriate\nconst RATE = 2;\nexports.add = add;`,
  'src/whole.cjs': `const path = require('node:path');\n/** @param {number} n */\nfunction add(n) { return n + path.sep.length; }\nmodule.exports = { run: () => add(1) };`,
  'src/whole.cts': `function add(n: number): number { return n; }\nexport = function main(): number { return add(1); };`,
  'src/script.cjs': 'const notAModule = 1;',
};

const TYPED = `import { expropriate, load, replace } from 'expropriate';
  import * as cart from '../src/cart.js'; import * as marked from '../src/tagged.mjs'; import * as plain from '../src/plain.js';
  import { tagged, Box } from '../src/tagged.mjs'; import * as named from '../src/named.cjs'; import whole from '../src/whole.cjs';
  const inside = expropriate(cart);
  export const good: number[] = [inside.add(1), inside.total(new cart.Cart()).cents, new inside.Ledger().size(), inside.aliased.cents, tagged('a'),
    expropriate(plain).add({ cents: 1 }), expropriate(named).add(1), named.RATE, expropriate(whole).add(1)];
  export const box: Box = new Box();
  inside.MAX = 1; inside.MODE = 'b'; inside.add = () => 0; replace(cart, { MAX: 2 })(); await load<typeof cart>('x', { replace: { MAX: 2 } });
  ${[
    `inside.add('a');`,
    'inside.unknown;',
    `inside.MAX = 'a';`,
    `inside.MODE = 'c';`,
    'inside.total(new cart.Cart()).dollars;',
    'inside.aliased.dollars;',
    `replace(cart, { MAX: 'a' });`,
    'replace(cart, { unknown: 1 });',
    `await load<typeof cart>('x', { replace: { MAX: 'a' } });`,
    `await load<typeof cart>('x', { replace: { unknown: 1 } });`,
    'tagged(1);',
    'expropriate(marked).closed;',
    `expropriate(plain).add('a');`,
    `expropriate(named).add('a');`,
    `expropriate(whole).add('a');`,
    'expropriate(whole).unknown;',
  ]
    .map((line) => `// @ts-expect-error\n${line}`)
    .join('\n')}`;

const FROM_COMMONJS = `import { expropriate } from 'expropriate'; import main = require('../lib/main.cjs');
  export const good: number = expropriate(main).add(1);\n// @ts-expect-error\nexpropriate(main).add('a');`;

const LOOSE = `import { auto, expropriate, lazy, load, loadSync, missing, mock, mocksOf, partial, redirect, replace, replaceImports } from 'expropriate';
  import rewire from 'expropriate/rewire'; import proxyquire from 'expropriate/proxyquire'; import plugin from 'expropriate/vite';
  import * as cart from '../src/cart.js';
  expropriate(cart).add('a'); expropriate(cart).anything = 1; expropriate('../src/cart.js').x; expropriate(new cart.Cart())['#lines'];
  export const n: number = expropriate<{ add(a: number): number }>(cart).add(1);
  { using undo = replace(cart, { MAX: 1 }); replaceImports(cart, { fs: {} }); }
  type Mocked = { 'node:fs': typeof import('node:fs'); './cart.js': typeof cart };
  const copy = await load<typeof cart, Mocked>('x', { mocks: { 'node:fs': partial({ existsSync: () => true }), './cart.js': () => [], other: 1 } });
  await load<typeof cart, Mocked>('x', { mocks: { 'node:fs': auto((fn) => fn), './cart.js': lazy(() => ({ default: () => [] })) } });
  await load('x', { mocks: { a: redirect(), b: missing(), c: partial({ a: 1 }), d: 1 } }); loadSync('x').anything(); new copy.Cart(); mocksOf(copy).a.b;
  mock('x', 1)(); rewire('x').__set__('a', 1)(); proxyquire.noCallThru().load('x', {}); plugin({ global: 'a' }).name;
  ${[
    `await load<typeof cart, Mocked>('x', { mocks: { 'node:fs': { existsSync: () => 'text' } } });`,
    `await load<typeof cart, Mocked>('x', { mocks: { 'node:fs': { existsSink: () => true } } });`,
    `await load<typeof cart, Mocked>('x', { mocks: { 'node:fs': partial({ existsSync: 1 }) } });`,
    `partial<typeof import('node:fs')>({ nope: 1 });`,
    `mock<typeof import('node:os')>('os', { EOL: 1 });`,
    `await load('x', { deeep: true });`,
    'copy.nope;',
  ]
    .map((line) => `// @ts-expect-error\n${line}`)
    .join('\n')}`;

for (const typescript of ['typescript', 'typescript-7']) {
  const compile = (files, generate) => {
    const { 'src/whole.cts': main, ...sources } = SOURCES;
    const compilerOptions = {
      strict: true,
      noEmit: true,
      allowJs: true,
      module: 'nodenext',
      target: 'esnext',
      types: ['node'],
      paths: { '@lib/*': ['./src/lib/*'] },
    };
    const project = createProject(
      {
        ...sources,
        'lib/main.cts': main,
        ...files,
        'package.json': { type: 'module' },
        'tsconfig.json': { compilerOptions, include: ['src', 'lib', 'test', '.expropriate/**/*'] },
      },
      ['@types/node'],
    );
    if (generate) project.pass([CLI, 'types'], OFF);
    return project.run([bin(typescript, 'tsc')], OFF);
  };

  test(`${typescript}: generated types check private names`, () => {
    assert.deepEqual(compile({ 'test/a.ts': TYPED, 'test/b.cts': FROM_COMMONJS }, true), {
      status: 0,
      stdout: '',
      stderr: '',
    });
  });

  test(`${typescript}: with none the handle is loose, and mocks are typed where a type is given`, () => {
    assert.deepEqual(compile({ 'test/a.ts': LOOSE }, false), { status: 0, stdout: '', stderr: '' });
  });
}
