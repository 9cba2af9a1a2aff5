import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bin, createProject, HOOK, node, OFF } from '../support/project';
import { assertFinished, scenario, script } from '../support/scenario';
import { TOOLCHAINS } from '../support/typescript';

// `own` is a name that esbuild and Babel must rename. tsc refuses it.
const sources = (ext, own, suffix = `.${ext}`) => ({
  [`dep.${ext}`]: `export type Id = number; export const query = (): string => 'real'; export default function main(): string { return 'main'; }`,
  [`open.${ext}`]: `import main, { query as ask, type Id } from './dep${suffix}';
    import * as path from 'node:path';
    interface Shape { id: Id }
    declare const AMBIENT: number;
    const RATE: number = 2;
    const ${own} = 'own';
    export const LIMIT: number = 10;
    export let count = 0;
    function scale<T,>(n: number, _?: T): number { return n * RATE; }
    export function doubled(n: number): number { return scale(n); }
    export const run = (): unknown[] => [doubled(1), LIMIT, ++count, ask(), main(), path.basename('a/b'), ${own}];
    export const fail = (shape?: Shape): never => { throw new Error(String(shape)); };`,
  [`tagged.${ext}`]: `// @expropriate
    function twice(value: string): string;
    function twice(value: number): number;
    function twice(value: any): any { return value + value; }
    const closed: number = 1;
    export const shown = (): number => twice(closed);`,
  [`intrusive.${ext}`]: `// @expropriate intrusive
    import main, { query, query as other } from './dep${suffix}';
    import * as os from 'node:os';
    type Query = typeof query;
    export class Counter { #count: number = 0; #tick(): number { return ++this.#count; } next(): number { return this.#tick(); } }
    export const run = (): unknown[] => [(query as Query)!(), other(), main(), os.platform(), Date.now()];`,
  [`nested.${ext}`]: `export function make(n: number): () => number {
    // @expropriate
    const step: number = n;
    return () => step; }`,
  [`real.${ext}`]: `export const twice = 'real';`,
  [`barrel.${ext}`]: `export * from './tagged${suffix}'; export * from './real${suffix}';`,
});

const checks = (suffix, own) => `import assert from 'node:assert/strict';
  import { expropriate, load, partial, replaceImports, restoreAll } from 'expropriate';
  import * as open from './open${suffix}'; import * as tagged from './tagged${suffix}'; import { twice } from './tagged${suffix}';
  import * as intrusive from './intrusive${suffix}'; import * as nested from './nested${suffix}'; import * as barrel from './barrel${suffix}';
  const { equal, deepEqual, throws, rejects } = assert;
  (async () => {
    const inside = expropriate(open);
    deepEqual(Object.keys(inside).sort(), ['LIMIT', 'RATE', 'ask', 'count', 'doubled', 'fail', 'main', '${own}', 'path', 'run', 'scale']);
    deepEqual([inside.ask(), inside.main(), inside.path.basename('a/b'), inside.${own}], ['real', 'main', 'b', 'own']);
    throws(() => { inside.ask = () => ''; }, { code: 'ERR_EXPROPRIATE_READ_ONLY' });
    Object.assign(inside, { RATE: 3, LIMIT: 1, count: 5, ${own}: 'new' });
    deepEqual(open.run(), [3, 1, 6, 'real', 'main', 'b', 'new']); deepEqual([open.LIMIT, inside.count], [1, 6]);
    inside.doubled = () => 0; deepEqual([open.run()[0], open.doubled(1)], [0, 0]);
    restoreAll(); deepEqual(open.run().slice(0, 3), [2, 10, 1]);

    equal(twice(2), 4); deepEqual(Object.keys(expropriate(tagged)), ['twice', 'shown']); equal(barrel.twice, 'real');

    const counter = new intrusive.Counter(); expropriate(counter)['#count'] = 4; equal(counter.next(), 5);
    Object.assign(expropriate(intrusive), { main: () => 'fake', Date: { now: () => 0 } });
    replaceImports(intrusive, { './dep${suffix}': { query: () => 'fake' }, os: { platform: () => 'fake' } });
    deepEqual(intrusive.run(), ['fake', 'fake', 'fake', 'fake', 0]); equal(open.run()[3], 'real');
    restoreAll(); deepEqual(intrusive.run().slice(0, 4), ['real', 'real', 'main', process.platform]);
    const read = nested.make(1); expropriate(nested).step = 2; equal(read(), 2);

    const copy = await load('./open${suffix}', { mocks: { './dep${suffix}': { query: () => 'fake', default: () => 'fake' } } });
    deepEqual(copy.run().slice(2, 5), [1, 'fake', 'fake']);
    expropriate(copy).ask = () => 'changed'; equal(copy.run()[3], 'changed');
    deepEqual((await load('./open${suffix}', { mocks: { './dep${suffix}': partial({ query: () => 'fake' }) } })).run().slice(3, 5), ['fake', 'main']);
    await rejects(load('./open${suffix}', { mocks: { './dep${suffix}': { default: () => 0 } } }), { code: 'ERR_EXPROPRIATE_MISSING_EXPORT' });
    await rejects(load('./open${suffix}', { mocks: { './dep${suffix}': partial({ qeury: () => 0 }) } }), { code: 'ERR_EXPROPRIATE_UNKNOWN_EXPORT' });
    const position = (m: any) => { try { m.fail(); } catch (error: any) { return error.stack.split('\\n')[1].replace(/^.*[/]/, ''); } };
    equal(position(copy), position(open));
    console.log('the script ran to its end');
  })();`;

for (const { name, flags, plain, type, packages, files, extensions, skip } of TOOLCHAINS) {
  const own = name.startsWith('ts-node') ? 'own' : 'module';
  for (const ext of extensions) {
    test(`${name}: .${ext}`, { skip }, () => {
      const project = createProject(
        {
          ...files,
          // Away from the working directory, so that a specifier must resolve from its caller.
          ...Object.fromEntries(
            Object.entries(sources(ext, own)).map(([name, text]) => [`src/${name}`, text]),
          ),
          'package.json': { type },
          [`src/check.${ext}`]: checks(`.${ext}`, own),
          [`trace.${ext}`]: `import { fail } from './src/open.${ext}'; try { fail(); } catch (error: any) { console.log(error.stack.split('\\n')[1]); }`,
        },
        packages,
      );
      assertFinished(project.pass([...flags, `src/check.${ext}`]));
      if (ext !== 'ts') return;
      const env = { NODE_OPTIONS: '--enable-source-maps' };
      const { stdout } = project.pass([...flags, 'trace.ts'], env);
      assert.match(stdout, /open\.ts:12:\d+/);
      assert.equal(stdout, project.pass([...plain, 'trace.ts'], { ...env, ...OFF }).stdout);
    });
  }
}

for (const module of ['commonjs', 'es2022']) {
  test(`JavaScript that tsc built as ${module}, with source maps`, () => {
    const project = createProject({
      ...sources('ts', 'own', '.js'),
      'check.ts': checks('.js', 'own'),
      'package.json': { type: module === 'commonjs' ? 'commonjs' : 'module' },
      'tsconfig.json': {
        compilerOptions: {
          module,
          target: 'es2022',
          outDir: 'out',
          esModuleInterop: true,
          noCheck: true,
          sourceMap: true,
          removeComments: true,
        },
        include: ['*.ts'],
      },
    });
    project.pass([bin('typescript', 'tsc')], OFF);
    assertFinished(project.pass([...HOOK, 'out/check.js']));
  });
}

test('JavaScript that tsc built for ES5, with no source at hand', () => {
  const project = createProject({
    'm.ts': `import fs from 'fs'; import { basename } from 'path'; import * as os from 'os';
      const RATE = 2; export const LIMIT = 10;
      class Base {} class Child extends Base {}
      export async function run() { return [RATE, LIMIT, basename('a/b'), typeof fs, typeof os, { ...new Child() }]; }`,
    'check.cjs': script(
      `const m = require('./m.js'), inside = expropriate(m);
      deepEqual(Object.keys(inside).sort(), ['Base', 'Child', 'LIMIT', 'RATE', 'basename', 'fs', 'os', 'run']);
      equal(inside.fs, require('fs')); equal(inside.basename, require('path').basename);
      Object.assign(inside, { RATE: 0, LIMIT: 0 }); deepEqual((await m.run()).slice(0, 2), [0, 0]);`,
      'commonjs',
    ),
  });
  project.pass(
    [bin('typescript', 'tsc'), '--noCheck', '--esModuleInterop', '--target', 'es5', 'm.ts'],
    OFF,
  );
  assertFinished(project.pass([...HOOK, 'check.cjs']));
});

scenario(
  "Node's type stripping: CommonJS",
  {
    'm.cts': `const { EOL }: { EOL: string } = require('node:os');\n// @expropriate\nconst RATE: number = 2;\nexports.run = (): unknown => [RATE, EOL];`,
  },
  `import { RATE } from './m.cts'; equal(RATE, 2);
  const m = require('./m.cts'); expropriate(m).RATE = 3; equal(m.run()[0], 3);
  deepEqual(loadSync('./m.cts', { mocks: { os: { EOL: 'fake' } } }).run(), [2, 'fake']);`,
  { skip: !node.stripsTypes && 'this Node does not strip types' },
);

const FEATURES = `// @expropriate intrusive
  import os = require('node:os');
  import { wrap, Label } from './dep';
  const h = (tag: any) => (typeof tag === 'function' ? tag() : tag);
  enum Level { Low = 1, High = Low + 1 }
  const enum Inlined { A }
  namespace Space { export const a = 1; }
  namespace Space { export const b = a + 1; }
  namespace OnlyTypes { export type T = 1; }
  declare global { var ambient: number; }
  abstract class Shape { abstract area(): number; }
  @wrap('class') class Box extends Shape { constructor(private readonly side: number, public level = Level.High) { super(); } @wrap('method') area() { return this.side ** 2; } }
  export const run = () => [new Box(2).area(), Level.High, Inlined.A, Space.b, typeof os.EOL, <Label></Label>];`;

for (const { name, flags, packages, files } of TOOLCHAINS.filter(({ name }) =>
  /(ts-node after us|tsx after us, type commonjs)/.test(name),
)) {
  scenario(
    `${name}: enums, namespaces, declare, import =, decorators, parameter properties and JSX`,
    {
      ...files,
      'm.tsx': FEATURES,
      'dep.ts': `export const wrap = (_: string) => () => {}; export const Label = () => 'real';`,
    },
    `const m = require('./m.tsx'), inside = expropriate(m);
    deepEqual(m.run(), [4, 2, 0, 2, 'string', 'real']);
    deepEqual(Object.keys(inside).sort(), ['Box', 'Label', 'Level', 'Shape', 'Space', 'h', 'os', 'run', 'wrap']);
    inside.Label = () => 'fake'; equal(m.run().at(-1), 'fake');
    throws(() => { inside.Level = {}; }, code('READ_ONLY', /enum/));`,
    { format: 'commonjs', flags, packages },
  );
}

scenario(
  'ESM imports a tagged name from TypeScript that tsx compiles to CommonJS, and path aliases can be mocked',
  {
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./lib/*'] } } },
    'lib/db.ts': `export const value: string = 'real';`,
    'm.ts': `import { value } from '@/db';\n// @expropriate\nconst hidden: number = 1;\nexport const read = () => value;`,
    'm.mts': `export { value } from '@/other.mts';`,
    'lib/other.mts': `export const value: string = 'real';`,
  },
  `import { hidden, read } from './m.ts'; deepEqual([hidden, read()], [1, 'real']); equal(expropriate(await import('./m.ts')).hidden, 1);
  equal((await load('./m.ts', { mocks: { '@/db': { value: 'fake' } } })).read(), 'fake');
  equal((await load('./m.mts', { mocks: { '@/other.mts': { value: 'fake' } } })).value, 'fake');`,
  { flags: [...HOOK, '--import', 'tsx'], packages: ['tsx'] },
);

scenario(
  'JSON, which tsx turns into a module, loads with and without an attribute, and can be mocked',
  {
    'a.json': { n: 1 },
    'b.json': { n: 2 },
    'm.mts': `import a from './a.json' with { type: 'json' }; import b from './b.json'; export const all: number[] = [a.n, b.n];`,
  },
  `deepEqual((await import('./m.mts')).all, [1, 2]); deepEqual((await load('./m.mts')).all, [1, 2]);
  deepEqual((await load('./m.mts', { mocks: { './a.json': { n: 3 }, './b.json': partial({ n: 4 }) } })).all, [3, 4]);`,
  { flags: [...HOOK, '--import', 'tsx'], packages: ['tsx'] },
);

const LAYERS = (ext) => ({
  [`db.${ext}`]: `export const query = (): string => 'real';`,
  [`repo.${ext}`]: `import { query } from './db.${ext}'; export const all = (): string => query();`,
});

scenario(
  'mock() reaches a .cts file that tsx compiles for an import()',
  LAYERS('cts'),
  `mock('./db.cts', { query: () => 'fake' });
  const repo = await import('./repo.cts'); equal((repo.default ?? repo).all(), 'fake');`,
  { flags: [...HOOK, '--import', 'tsx'], packages: ['tsx'] },
);

scenario(
  'under a require hook alone, deep goes through a file that an import() also names',
  {
    ...LAYERS('ts'),
    'package.json': { type: 'commonjs' },
    'users.ts': `import { all } from './repo.ts'; export const list = () => all();
      export const neverCalled = () => import('./repo.ts');`,
  },
  `const users = await load('./users.ts', { deep: true, mocks: { './db.ts': { query: () => 'fake' } } });
  equal(users.list(), 'fake');`,
  {
    format: 'commonjs',
    flags: [...HOOK, '--require', 'tsx/cjs'],
    packages: ['tsx'],
  },
);
