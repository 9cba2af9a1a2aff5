// What is Bun's own. The behaviours of the API are in the conformance suite.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { INSTALLED_CLI, OFF } from '../support/project';
import { BUN, OFFLINE, passed, runtimeProject } from '../support/runtimes';
import { watch } from '../support/watch';

const RATE = { 'rate.ts': 'const RATE = 1;\nexport const rate = (): number => RATE;\n' };
const REACHES = `import { expropriate } from 'expropriate'; import * as m from './rate.ts';
  test('a', () => expect(expropriate(m).RATE).toBe(1));`;

const bunProject = (files) => runtimeProject(BUN, { ...RATE, ...files });

test('with the switch off or no preload, the error gives the command', () => {
  const project = bunProject({ 'a.test.ts': REACHES });
  assert.match(project.off(['test']).output, /expropriate is off.*run: expropriate run bun test/);
  assert.match(
    project.off(['test'], { EXPROPRIATE_ENABLE: 'true' }).output,
    /transformed nothing.*bunfig\.toml/,
  );
});

test('the preload is found in a folder with a space, beside other options, and in every worker', () => {
  const project = bunProject({
    'a.test.ts': REACHES,
    'b.test.ts': REACHES,
    'other.ts': `console.log('other');`,
  });
  fs.mkdirSync(project.at('my tools'));
  fs.renameSync(project.at('node_modules/expropriate'), project.at('my tools/expropriate'));
  project.link('node_modules/expropriate', project.at('my tools/expropriate'));

  assert.match(passed(project.on(['test'], { BUN_OPTIONS: '--preload=./other.ts' })), /other/);
  for (const flag of ['--isolate', '--parallel']) {
    assert.match(passed(project.on(['test', flag])), /2 pass/);
  }
});

test("a file that the user's plugin loads stays that plugin's, and is out of reach", () => {
  const project = bunProject({
    'plugin.ts': `const loaded = { contents: 'export const rate = () => 2;', loader: 'ts' };
      Bun.plugin({ name: 'own', setup: (build) => build.onLoad({ filter: /rate\\.ts$/ }, () => loaded) });`,
    'a.test.ts': `import { expropriate } from 'expropriate'; import * as m from './rate.ts';
      test('a', () => { expect(m.rate()).toBe(2); expect(() => expropriate('./rate.ts')).toThrow(/another transform/); });`,
  });
  passed(project.on(['test', '--preload', './plugin.ts']));
});

test('the drop-ins are refused by name', () => {
  const project = bunProject({
    'm.cjs': 'exports.a = 1;',
    'a.test.cjs': `test.each(['rewire', 'proxyquire'])('%s', (name) =>
      expect(() => require('expropriate/' + name)('./m.cjs', {})).toThrow(/need Node's CommonJS loader/));`,
  });
  assert.match(passed(project.on(['test'])), /2 pass/);
});

test('an inline snapshot is written where it is without us', () => {
  const text = `import { rate } from './rate.ts'; const options = { with: { type: 'text' } };
test('a', async () => expect((await import('./rate.ts', options)) && rate()).toMatchInlineSnapshot());\n`;
  const project = bunProject({ 'a.test.ts': text });
  passed(project.on(['test'], { CI: 'false' }));
  assert.equal(project.read('a.test.ts'), text.replace('Snapshot()', 'Snapshot(`1`)'));
});

test("JSX, decorators and Bun's own mocks work as they do without us, under a test's stubs", () => {
  const project = bunProject({
    'tsconfig.json': {
      compilerOptions: { jsx: 'react', jsxFactory: 'h', experimentalDecorators: true },
    },
    'tools.ts': `export const h = (tag, _, child) => tag(child), Bold = (text) => '*' + text; export const note = (_, key) => void console.log('noted', key);`,
    'view.tsx': `import { Bold, h, note } from './tools.ts'; import { rate } from './rate.ts';
      export class View { @note render() { return <Bold>{rate()}</Bold>; } }`,
    'a.test.ts': `import { mock, spyOn } from 'bun:test'; import fs from 'node:fs';
      test('a', async () => {
        const spies = [spyOn(fs, 'readFileSync'), spyOn(JSON, 'stringify')].map((spy) => spy.mockReturnValue('x'));
        const { View } = await import('./view.tsx');
        expect(spies.map((spy) => spy.mock.calls.length)).toEqual([0, 0]);
        mock.restore();
        mock.module('./rate.ts', () => ({ rate: () => 7 }));
        expect(new View().render()).toBe('*7');
      });`,
  });
  for (const run of [project.off, project.on]) assert.match(passed(run(['test'])), /noted render/);
});

test("the API works beside Bun's hoisted mocks, also on the file that has one", () => {
  const project = bunProject({
    'tax.ts': 'export const tax = () => 1;',
    'helper.ts': `import { jest } from 'bun:test'; import { tax } from './tax.ts';
      jest.mock('./tax.ts', () => ({ tax: () => 2 }));
      // @expropriate
      const BASE = 10;
      export const total = () => BASE * tax();`,
    'a.test.ts': `import { expropriate, replaceImports } from 'expropriate';
      import * as helper from './helper.ts'; import * as mocked from './rate.ts';
      jest.mock('./rate.ts', () => ({ ...jest.requireActual('./rate.ts'), more: 1 }));
      test('a', () => {
        expect([helper.BASE, helper.total(), expropriate(helper).tax()]).toEqual([10, 20, 2]);
        expropriate(helper).BASE = 100;
        replaceImports(helper, { './tax.ts': { tax: () => 3 } });
        expect(helper.total()).toBe(300);

        expropriate('./rate.ts').RATE = 5;
        expect(mocked.rate()).toBe(5);
        expropriate(jest.requireActual('./rate.ts')).RATE = 6;
        expect(mocked.rate()).toBe(6);
      });`,
  });
  passed(project.on(['test']));
});

test('a file with macros and text imports is in reach, but for what Bun needs as it compiles', () => {
  const project = bunProject({
    'macro.ts': 'export const twice = (n) => 2 * n;',
    'user.ts': `import { twice } from './macro.ts' with { type: 'macro' };
      import text from './rate.ts' with { type: 'text' }; import { rate } from './rate.ts';
      const TWO = twice(1);
      const FOUR = twice(TWO);
      const MORE = 0;
      export const all = () => [FOUR + MORE, text, rate()];`,
    'a.test.ts': `import { expropriate, replace, replaceImports } from 'expropriate';
      import * as rate from './rate.ts'; import * as user from './user.ts';
      test('a', () => {
        replace(user, { MORE: 1 });
        replace(rate, { RATE: 7 });
        expect(user.all()).toEqual([5, expect.stringContaining('const RATE'), 7]);
        replaceImports(user, { './rate.ts': { default: 'fake', rate: () => 8 } });
        expect(user.all()).toEqual([5, 'fake', 8]);

        expect(expropriate(user).TWO).toBe(2);
        for (const name of ['TWO', 'FOUR', 'twice']) {
          expect(() => replace(user, { [name]: 0 })).toThrow(/Bun uses it as it compiles/);
        }
      });`,
  });
  passed(project.on(['test']));
});

test('a file with another loader, and CommonJS with import.meta, are in reach', () => {
  const project = bunProject({
    'bunfig.toml': '[loader]\n".js" = "ts"\n',
    'typed.js': '// @expropriate\nconst ONE: number = 1; export const get = () => ONE;',
    'meta.cjs': 'const NAME = import.meta.file; exports.get = () => NAME;',
    'a.test.ts': `import { expropriate } from 'expropriate'; import { ONE } from './typed.js';
      test('a', () => expect([ONE, expropriate(require('./meta.cjs')).NAME]).toEqual([1, 'meta.cjs']));`,
  });
  passed(project.on(['test']));
});

test("a source is run as code if a plugin's file imports it as text, unless it is excluded", () => {
  const project = bunProject({
    'plugin.ts': `const contents = "import text from './rate.ts' with { type: 'text' }; export default text;";
      Bun.plugin({ name: 'own', setup: (build) => build.onLoad({ filter: /\\.own$/ }, () => ({ contents, loader: 'js' })) });`,
    'text.own': '',
    'a.test.ts': `import text from './text.own'; test('a', () => expect(text).toContain('RATE'));`,
  });
  const args = ['test', '--preload', './plugin.ts'];
  assert.match(project.on(args).output, /Missing 'default' export/);
  project.write({ 'package.json': { type: 'module', expropriate: { exclude: ['rate.ts'] } } });
  passed(project.on(args));
});

test('a script that shows no format has that of its extension, also when it is imported', () => {
  const project = bunProject({
    'script.cjs': 'console.log("this is", (function () { return typeof this; })());',
    'a.test.ts': `test('a', () => import('./script.cjs'));`,
  });
  assert.match(passed(project.off(['test'])), /this is undefined/);
  assert.match(passed(project.on(['test'])), /this is object/);
});

test("a script's format follows its package's type, also in a warm run", () => {
  const project = bunProject({
    'lib/package.json': {},
    'lib/script.js': 'console.log("this is", (function () { return typeof this; })());',
    'a.test.ts': `test('a', () => import('./lib/script.js'));`,
  });
  assert.match(passed(project.on(['test'])), /this is undefined/);
  project.write({ 'lib/package.json': { type: 'commonjs' } });
  assert.match(passed(project.on(['test'])), /this is object/);
});

test('the React Compiler knows an imported hook only if that import is closed', () => {
  const view = `import { useState } from 'react';
    export function View({ a }) { const [b] = useState(1); return <i>{a}{b}</i>; }`;
  const project = bunProject({
    'node_modules/react/index.js': 'exports.useState = (value) => [value];',
    'node_modules/react/compiler-runtime.js': 'const kept = []; exports.c = () => kept;',
    'node_modules/react/jsx-dev-runtime.js': 'exports.jsxDEV = () => ({});',
    'view.tsx': view,
    'a.test.ts': `import { View } from './view.tsx';
      test('a', () => console.log('kept', View({ a: 1 }) === View({ a: 1 })));`,
  });
  const args = ['test', '--react-compiler'];
  assert.match(passed(project.off(args)), /kept true/);
  assert.match(passed(project.on(args)), /kept false/);
  project.write({ 'view.tsx': `// @expropriate false\n${view}` });
  assert.match(passed(project.on(args)), /kept true/);
});

test('a stack has the right line, and a later column after the use of an import', () => {
  const project = bunProject({
    'fails.ts': `import { rate } from './rate.ts';\nexport const stack = rate() && new Error().stack;`,
    'main.ts': `import { stack } from './fails.ts'; console.log(stack);`,
  });
  const [off, on] = [project.off, project.on].map((run) =>
    /fails\.ts:(\d+):(\d+)/.exec(passed(run(['main.ts']))),
  );
  assert.equal(on[1], off[1]);
  assert.ok(Number(on[2]) > Number(off[2]));
});

test('--watch runs the tests again when a module that we loaded changes', async (t) => {
  const project = bunProject({
    'a.test.ts': `import { rate } from './rate.ts'; test('a', () => console.log('SEEN:' + rate() + ':END'));`,
  });
  const args = [INSTALLED_CLI, 'run', BUN, 'test', '--watch'];
  const assertComes = watch(t, project, { args, env: { ...OFF, ...OFFLINE } });
  await assertComes('1', 'the first run');

  project.write({ 'rate.ts': RATE['rate.ts'].replace('1', '2') });
  await assertComes('2', 'the run after the edit');
});
