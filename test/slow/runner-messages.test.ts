// What a newcomer reads in Jest and Vitest after a first mistake. test/e2e/messages.test.ts has Node's.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { chromiumOptions } from '../support/chromium';
import { createProject, installCopy, TOOL_NODE } from '../support/project';
import { JEST_BASE, JESTS, vitestProject, VITESTS } from '../support/runners';

const PRIVATE = 'const half = (n) => n / 2;\nconst quarter = (n) => half(half(n));';
const HINT =
  /UNPUBLISHED_IMPORT: bad\.test\.js takes 'half' from m\.js, where it is private: it has no tag/;
const USAGE = `test('a usage error', () => {
  let error;
  try { expropriate(m).hlaf; } catch (thrown) { error = thrown; }
  expect(error.message).toMatch(/^m\\.js has no binding/);
  expect(error.stack.match(/^ +at .*/m)[0]).toMatch(/usage\\.test\\.js/);
});`;

const ES_FILES = {
  'm.js': `${PRIVATE}\nexport { quarter };`,
  'bad.test.js': `import { half } from './m.js'; test('a', () => { half(2); });`,
  'other.test.js': `import { quarter } from './m.js'; test('a', () => { expect(quarter(4)).toBe(2); });`,
  'usage.test.js': `import { expropriate } from 'expropriate'; import * as m from './m.js'; ${USAGE}`,
};
const COMMONJS_FILES = {
  'm.js': `${PRIVATE}\nexports.quarter = quarter;`,
  'bad.test.js': `const { half } = require('./m.js'); test('a', () => { half(2); });`,
  'other.test.js': `const { quarter } = require('./m.js'); test('a', () => { expect(quarter(4)).toBe(2); });`,
  'usage.test.js': `const { expropriate } = require('expropriate'); const m = require('./m.js'); ${USAGE}`,
};

/** The hint comes once, for the file that has the mistake, and the usage test passes. */
function assertExplained(output) {
  assert.match(output, HINT);
  assert.equal(output.match(/expropriate: warning/g).length, 1, output);
  assert.match(output, /2 failed\W+1 passed/);
}

for (const version of Object.keys(VITESTS)) {
  test(`Vitest ${version} explains an import of a private name, and keeps its own reporter`, () => {
    const project = vitestProject(ES_FILES, { version });
    installCopy(project);
    assertExplained(project.vitest().output);
  });
}

for (const [version, folder] of Object.entries(JESTS)) {
  for (const [format, files, flags, more] of [
    ['CommonJS', COMMONJS_FILES, [], {}],
    [
      'CommonJS with a DOM',
      COMMONJS_FILES,
      [],
      { testEnvironmentOptions: { customExportConditions: ['browser'] } },
    ],
    [
      'ESM',
      { ...ES_FILES, 'package.json': { type: 'module' } },
      ['--experimental-vm-modules'],
      { transform: {} },
    ],
  ]) {
    test(`Jest ${version} explains an import of a private name, in ${format}`, () => {
      const config = JSON.stringify({ ...JEST_BASE, ...more });
      const project = createProject({
        ...files,
        'jest.config.cjs': `module.exports = require('expropriate/jest').withExpropriate(${config});`,
      });
      project.link('node_modules/jest', folder);
      const { stdout, stderr } = project.run(
        [...flags, `${folder}/bin/jest.js`, '-i'],
        {},
        { node: TOOL_NODE },
      );
      assertExplained(stdout + stderr);
    });
  }
}

const PLUGIN = `import expropriate from 'expropriate/vite';`;

test("Vitest's browser mode reports a usage error at the test's line, and a missing plugin by name", () => {
  const configWith = (
    plugins,
  ) => `${PLUGIN} import { playwright } from '@vitest/browser-playwright';
    const provider = playwright({ launchOptions: ${JSON.stringify(chromiumOptions())} });
    const browser = { enabled: true, headless: true, screenshotFailures: false, provider, instances: [{ browser: 'chromium' }] };
    export default { plugins: [${plugins}], test: { globals: true, browser } };`;
  const project = vitestProject(
    {
      'm.js': ES_FILES['m.js'],
      'bad.test.js': ES_FILES['bad.test.js'],
      'usage.test.js': `import { expropriate } from 'expropriate'; import * as m from './m.js'; test('a', () => expropriate(m).hlaf);`,
      'vitest.config.js': configWith('expropriate()'),
    },
    { version: 5 },
  );
  installCopy(project);
  project.link(
    'node_modules/@vitest/browser-playwright',
    join(VITESTS[5], '../@vitest/browser-playwright'),
  );

  const { output } = project.vitest();
  assert.match(output, /has no binding 'hlaf'.*\n.* usage\.test\.js:1:/);
  assert.match(output, HINT);

  project.write({ 'vitest.config.js': configWith('') });
  assert.match(project.vitest(['usage']).output, /Error: expropriate is off\. Add the plugin/);
});

const packageIn = (name) => ({
  [`packages/${name}/package.json`]: { name, type: 'module' },
  [`packages/${name}/m.js`]: `// @expropriate\n${PRIVATE}\nexport { quarter };`,
  [`packages/${name}/m.test.js`]: `import { test } from 'vitest'; import { half } from './m.js'; test('a', () => { half(2); });`,
});

for (const version of [4, 5]) {
  test(`Vitest ${version}: a project that lacks the plugin is told so, whether or not another has it`, () => {
    const project = vitestProject(
      {
        ...packageIn('a'),
        ...packageIn('b'),
        'vitest.config.js': `${PLUGIN} export default { plugins: [expropriate()], test: { projects: ['packages/*'] } };`,
      },
      { version },
    );
    assert.match(
      project.vitest().output,
      /NO_PLUGIN: .*does not hand the root's plugins to its projects/,
    );

    project.write({
      'packages/a/vitest.config.js': `${PLUGIN} export default { plugins: [expropriate()] };`,
    });
    const warnings = project.vitest().output.match(/expropriate: warning.*/g);
    assert.equal(warnings.length, 1);
    assert.match(
      warnings[0],
      /packages.b.m\.test\.js takes 'half' .* had no effect without the plugin/,
    );
  });

  test(`Vitest ${version}: a broken list of projects is not blamed on the plugin`, () => {
    const config = `${PLUGIN} export default { plugins: [expropriate()], test: { projects: ['absent.js'] } };`;
    const { output } = vitestProject({ 'vitest.config.js': config }, { version }).vitest();
    assert.match(output, /Startup Error/);
    assert.doesNotMatch(output, /NO_PLUGIN/);
  });
}

test('Vitest 3: a call of an import is reported at its name, and not at its bracket', () => {
  const files = {
    'fail.js': `export function fail() { throw new Error('failed'); }`,
    'caller.js': `import { fail } from './fail.js';\nexport const call = () =>\nfail();`,
    'a.test.js': `import { call } from './caller.js'; test('fails', call);`,
  };
  const project = vitestProject(files, { version: 3 });
  assert.match(project.vitest([], { EXPROPRIATE_ENABLE: undefined }).output, /caller\.js:3:5/);
  assert.match(project.vitest().output, /caller\.js:3:1/);
});
