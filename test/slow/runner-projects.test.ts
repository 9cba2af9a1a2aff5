// Jest and Vitest as projects set them up, and the first mistakes made there.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { bin, CLI, createProject, OFF, ROOT, TOOL_NODE } from '../support/project';
import { assertPassed, JEST_BASE, jestProject, vitestProject, VITESTS } from '../support/runners';

const SOURCES = {
  'src/dep.js': `export const query = () => 'real';`,
  'src/m.js': `import { query } from './dep.js';\nconst N = 1;\nglobalThis.runs = (globalThis.runs ?? 0) + 1;\nexport const ask = () => query() + N;`,
};
const HEAD = `import { expropriate, replaceImports } from 'expropriate'; import * as m from './src/m.js';`;
const REACH = `${HEAD} test('reaches', () => expect(expropriate(m).N).toBe(1));`;
const COMMON = `${HEAD}
  test('matchers', () => {
    const inside = expropriate(m);
    expect(inside).toMatchObject({ N: 1 }); expect(inside).not.toHaveProperty('Z');
    expect(inside).toEqual({ N: 1, ask: m.ask, query: expect.any(Function) });
    expect(() => expect(inside).toMatchObject({ N: 2 })).toThrow(/"N": 1|N: 1/);
  });
  test('an alias', () => expect(expropriate('@/m.js').N).toBe(1));
  test('imports need no mark', () => {
    const undo = replaceImports(m, { './dep.js': { query: () => 'fake' } });
    expect(m.ask()).toBe('fake1'); undo(); expect(m.ask()).toBe('real1');
  });
  test('a typo', () => expropriate(m).M);`;
const TYPO = /^(?=[^]*has no binding 'M')[^]*Tests:? +1 failed\W+\d+ passed/;
const wrapped = (config) =>
  `module.exports = require('expropriate/jest').withExpropriate(${config});`;
const BASE = JSON.stringify(JEST_BASE).slice(1, -1);
const BABELRC = {
  '.babelrc': { presets: [['@babel/preset-env', { targets: { node: 'current' } }]] },
};

test('no line of the package starts with a source-map comment, which Vitest would read', () => {
  const built = fs
    .readdirSync(`${ROOT}/dist`, { recursive: true })
    .filter((name) => /\.[cm]?js$/.test(name));
  const has = (name) =>
    /^\s*\/[/*][#@] sourceMappingURL/m.test(fs.readFileSync(`${ROOT}/dist/${name}`, 'utf8'));
  assert.ok(built.length > 10);
  assert.deepEqual(built.filter(has), []);
});

for (const [runner, args, head] of [
  ['node:test', ['--test'], `import { it } from 'node:test';`],
  ['mocha', [bin('mocha')], ''],
  ['jasmine', [bin('jasmine')], ''],
  ['ava', [bin('ava')], `import it from 'ava';`],
]) {
  test(`${runner}: a failing test shows our message`, () => {
    const project = createProject(
      {
        ...SOURCES,
        'package.json': { type: 'module' },
        'a.test.mjs': `${HEAD} ${head} it('a typo', () => { expropriate(m).M; });`,
      },
      ['ava'],
    );
    const { status, stdout } = project.run([CLI, 'run', 'node', ...args, 'a.test.mjs'], OFF);
    assert.notEqual(status, 0);
    assert.match(stdout, /a typo[^]*has no binding 'M'/);
  });
}

for (const version of Object.keys(VITESTS)) {
  test(`Vitest ${version}: matchers, aliases, imports, queries, and our message in a failing test`, () => {
    const { output } = vitestProject(
      {
        ...SOURCES,
        'a.test.js': COMMON,
        'b.test.js': `import { expropriate } from 'expropriate';
        vi.mock('./src/m.js', () => { throw new Error('the factory ran'); });
        test('importActual', async () => expect(expropriate(await vi.importActual('./src/m.js')).N).toBe(1));`,
        'c.test.js': `import { expropriate } from 'expropriate'; import text from './src/m.js?raw';
        test('a query', async () => expect([expropriate(await import('./src/m.js?fresh')).N, runs]).toEqual([1, 1]));
        test('text', () => expect(text).toBe(${JSON.stringify(SOURCES['src/m.js'])}));`,
      },
      { version, config: `resolve: { alias: { '@': import.meta.dirname + '/src' } }` },
    ).vitest();
    assert.match(output, TYPO);
    assert.match(output, /6 passed/);
  });

  test(`Vitest ${version}: each first mistake is given its line`, () => {
    const config = (text) => ({
      'vitest.config.js': `import expropriate from 'expropriate/vite'; export default { ${text} };`,
    });
    const project = vitestProject({ ...SOURCES, 'a.test.js': REACH }, { version });
    assert.match(project.vitest([], OFF).output, /process\.env\.EXPROPRIATE_ENABLE = 'true'/);
    project.write(
      config(
        `plugins: [expropriate()], test: { globals: true, env: { EXPROPRIATE_ENABLE: 'true' } }`,
      ),
    );
    assert.match(project.vitest([], OFF).output, /test\.env/);
    project.write(config(`test: { globals: true }`));
    const { stderr } = project.run(
      [CLI, 'run', TOOL_NODE, `${VITESTS[version]}/vitest.mjs`, 'run'],
      OFF,
      { node: TOOL_NODE },
    );
    assert.match(stderr, /add plugins: \[expropriate\(\)\][^]*EXPROPRIATE_NO_PLUGIN/);
    project.write(
      config(
        `plugins: [expropriate()], test: { projects: [{ extends: false, test: { globals: true } }] }`,
      ),
    );
    assert.match(project.vitest().output, /does not hand the root's plugins to its projects/);
  });
}

test("with a bundler's conditions in jsdom, the API is whole, and a double of Node's own function keeps its promise form", () => {
  const project = vitestProject(
    {
      'm.js': `import * as cp from 'node:child_process'; import { promisify } from 'node:util';
        export const run = () => promisify(cp.exec)('echo real');`,
      'vitest.config.js': `import expropriate from 'expropriate/vite'; const conditions = ['browser', 'module'];
        export default { plugins: [expropriate()], resolve: { conditions }, ssr: { resolve: { conditions } }, test: { globals: true, environment: 'jsdom' } };`,
      'a.test.js': `import { auto, expropriate, load, replaceImports } from 'expropriate'; import * as m from './m.js';
        test('load', async () => expect((await load('./m.js', { replace: { run: 1 } })).run).toBe(1));
        test('a specifier', () => expect(expropriate('./m.js').run).toBe(m.run));
        test('promisify', async () => {
          replaceImports(m, { 'node:child_process': auto(() => (command, done) => done(null, 'fake', '')) });
          expect(await m.run()).toEqual({ stdout: 'fake', stderr: '' });
        });`,
    },
    { packages: ['jsdom'] },
  );
  assertPassed(project.vitest(), 3);
});

test("withExpropriate around Jest's default: matchers, aliases, imports, and our message", () => {
  const config = wrapped(`{ ${BASE}, moduleNameMapper: { '^@/(.*)': '<rootDir>/src/$1' } }`);
  const { output } = jestProject(
    { ...SOURCES, ...BABELRC, 'a.test.js': COMMON, 'jest.config.js': config },
    ['@babel/preset-env'],
  ).jest();
  assert.match(output, TYPO);
});

test('withExpropriate around an async function that gives projects', () => {
  const config = wrapped(
    `async () => ({ projects: [{ ${BASE}, displayName: 'a' }, { ${BASE}, displayName: 'b', testEnvironment: 'jsdom' }] })`,
  );
  const project = jestProject(
    { ...SOURCES, ...BABELRC, 'a.test.js': REACH, 'jest.config.js': config },
    ['@babel/preset-env', 'jest-environment-jsdom'],
  );
  assertPassed(project.jest(), 2);
  assert.match(project.jest([], OFF).output, /jest\.config\.js[^]*Tests: +2 failed/);
});

test('Jest without the transformer says so, in jsdom too', () => {
  const project = jestProject(
    { ...SOURCES, ...BABELRC, 'a.test.js': REACH, 'package.json': { jest: JEST_BASE } },
    ['@babel/preset-env', 'jest-environment-jsdom'],
  );
  assert.match(project.jest(['--env=jsdom']).output, /withExpropriate\(config\)/);
  const { stderr } = project.run([CLI, 'run', 'node', bin('jest')], OFF, { node: TOOL_NODE });
  assert.match(stderr, /withExpropriate\(config\)[^]*EXPROPRIATE_NO_PLUGIN/);
});

test('a wrapped transformer is found from rootDir, and one that starts late is awaited', () => {
  const compile = `{ process: (text) => ({ code: text.replace('COMPILE_ME', '1') }) }`;
  const project = jestProject({
    'app/m.js': 'const N = COMPILE_ME;',
    'app/a.test.js': `test('x', () => expect(require('expropriate').expropriate(require('./m.js')).N).toBe(1));`,
    'app/node_modules/near/index.js': `module.exports = ${compile};`,
    'app/local.js': `module.exports = ${compile};`,
    'late.js': `exports.createTransformer = async () => (${compile});`,
  });
  for (const transformer of ['near', '<rootDir>/local.js', project.at('late.js')]) {
    const config = {
      ...JEST_BASE,
      rootDir: 'app',
      transform: { 'm\\.js$': ['expropriate/jest', { transformer }] },
    };
    assertPassed(project.jest(['--config', JSON.stringify(config)]), 1);
  }
});

test('Jest: a require inside a function is replaced with no mark, and a file that the plugin missed says why', () => {
  const project = jestProject({
    'package.json': { jest: { ...JEST_BASE, transform: { 'src.*js$': 'expropriate/jest' } } },
    'src/m.js': `exports.read = () => [require('node:os').EOL, require('node:path').sep];`,
    'src/own.js': `var require = () => 'own'; exports.read = () => require('node:os');`,
    'other.js': 'exports.n = 1;',
    'a.test.js': `const { expropriate, partial, replaceImports } = require('expropriate');
      const m = require('./src/m.js');
      test('a lazy require', () => {
        const undo = replaceImports(m, { 'node:os': partial({ EOL: 'fake' }) });
        expect(m.read()).toEqual(['fake', '/']);
        undo();
        expect(m.read()).toEqual(['\\n', '/']);
        expect(require('./src/own.js').read()).toBe('own');
      });
      test('what the plugin did not take', () => {
        const why = /the plugin did not transform it/;
        expect(() => expropriate('./other.js')).toThrow(why);
        expect(() => expropriate(require('./other.js'))).toThrow(why);
        expect(() => expropriate({ [Symbol.toStringTag]: 'Module' })).toThrow(why);
      });`,
  });
  assertPassed(project.jest(), 2);
});

test("Jest's ESM mode: modules are told apart by a trial write, or refused", () => {
  const project = jestProject({
    'package.json': {
      type: 'module',
      jest: { ...JEST_BASE, transform: { '\\.js$': 'expropriate/jest' } },
    },
    'a.js': 'export const n = 1;',
    'inner.js': 'const own = 1; export const shared = 1;',
    'around.js': `const own = 2; export * from './inner.js';`,
    'none.js': 'const own = 3; export {};',
    'low.js': 'export let low = 1;',
    'barrel.js': `export * from './low.js';`,
    'top.js': `export { low as top } from './barrel.js'; import { n } from './a.js'; export { n as again };`,
    'main.js': '// @expropriate intrusive\nconst hidden = 1; export default {};',
    'a.test.js': `import { expropriate } from 'expropriate';
      import * as around from './around.js'; import * as none from './none.js'; import * as top from './top.js'; import * as main from './main.js';
      test('no export of its own', () => {
        expect(() => expropriate(around)).toThrow(/More than one module matches/);
        expect(() => expropriate(none)).toThrow(/specifier/);
        expect([expropriate('./around.js').own, expropriate('./none.js').own]).toEqual([2, 3]);
      });
      test('a default', () => expect(expropriate(main).hidden).toBe(1));
      test('an export that is passed on', () => {
        expropriate(top).top = 2;
        expect(top.top).toBe(2);
      });`,
  });
  assertPassed(project.jest([], { NODE_OPTIONS: '--experimental-vm-modules' }), 3);
});

test("Jest's ESM mode: a module with no import or export, and a query", () => {
  const project = jestProject({
    ...SOURCES,
    'bare.js': 'const answer = 42; globalThis.answer = answer;',
    'package.json': {
      type: 'module',
      jest: { ...JEST_BASE, transform: { '\\.js$': 'expropriate/jest' } },
    },
    'a.test.js': `import './bare.js'; test('x', async () => { await import('./src/m.js?fresh'); expect([answer, runs]).toEqual([42, 1]); });`,
  });
  assertPassed(project.jest([], { NODE_OPTIONS: '--experimental-vm-modules' }), 1);
});

test('in Vitest, a mock need not have a type that its importer passes on', () => {
  const project = vitestProject({
    'draft.ts': `export type Draft = object; export const make = () => 'real';`,
    'index.ts': `import { make } from './draft'; export { Draft } from './draft'; export const run = () => make();`,
    'index.test.ts': `import { load, partial } from 'expropriate';
      const make = () => 'fake';
      test.each([{ make }, partial({ make })])('loads', async (value) => {
        const copy = await load('./index.ts', { mocks: { './draft': value } });
        expect(copy.run()).toBe('fake');
      });`,
  });
  assertPassed(project.vitest(), 2);
});
