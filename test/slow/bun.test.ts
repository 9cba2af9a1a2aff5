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
  const text = `import { rate } from './rate.ts';\ntest('a', () => expect(rate()).toMatchInlineSnapshot());\n`;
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

test('a source that is imported as text must be excluded', () => {
  const project = bunProject({
    'a.test.ts': `import text from './rate.ts' with { type: 'text' }; test('a', () => expect(text).toContain('RATE'));`,
  });
  assert.match(project.on(['test']).output, /Missing 'default' export/);
  project.write({ 'package.json': { type: 'module', expropriate: { exclude: ['rate.ts'] } } });
  passed(project.on(['test']));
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
