// Each page is a project: a block that starts with a file name is that file, and `sh` blocks are run.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { test } from 'node:test';
import {
  ANGULAR_MAJORS,
  chromiumForKarma,
  newAngularProject,
  NG_OFFLINE,
  ngOf,
} from '../support/angular';
import {
  bin,
  createProject,
  environment,
  installCopy,
  INSTALLED_CLI,
  OFF,
  ROOT,
  TOOL_NODE,
} from '../support/project';
import { VITESTS } from '../support/runners';
import { BUN, DENO, OFFLINE } from '../support/runtimes';
import { scenario } from '../support/scenario';

const read = (name) => fs.readFileSync(join(ROOT, name), 'utf8');
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...fs
    .readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const COMMANDS = {
  mocha: 'mocha',
  jasmine: 'jasmine',
  ava: 'ava',
  tsx: 'tsx',
  tsc: 'typescript',
  c8: 'c8',
  nyc: 'nyc',
  vitest: 'vitest',
  jest: 'jest',
  playwright: '@playwright/test',
};
const PACKAGES = [
  'sinon',
  'lodash-es',
  'ava',
  'tsx',
  'ts-node',
  'typescript',
  '@types/node',
  'vitest',
  'react',
  'react-dom',
  '@vitejs/plugin-react',
  'next',
  'ts-jest',
  '@types/jest',
  'babel-jest',
  'esbuild',
  'fs-extra',
  'memfs',
  '@playwright/test',
  'vue',
  '@vitejs/plugin-vue',
  'jsdom',
  '@babel/register',
  '@babel/core',
  '@babel/preset-env',
  '@babel/preset-typescript',
];

function addCommands(project, commands) {
  for (const [command, line] of Object.entries(commands)) {
    project.write({ [`node_modules/.bin/${command}`]: `#!/bin/sh\nexec ${line} "$@"\n` });
    fs.chmodSync(project.at('node_modules/.bin', command), 0o755);
  }
  fs.unlinkSync(project.at('node_modules/.bin/expropriate'));
  project.link('node_modules/.bin/expropriate', project.at(INSTALLED_CLI));
  return project;
}

function pageProject() {
  // Deno takes only the packages that are listed.
  const manifest = { type: 'module', devDependencies: { expropriate: '*' } };
  const project = createProject({ 'package.json': manifest }, PACKAGES);
  // Installed, and not linked: Jest transforms whatever lies outside node_modules.
  installCopy(project);
  const tools = Object.entries(COMMANDS).map(([command, name]) => [
    command,
    `node '${bin(name, command)}'`,
  ]);
  return addCommands(project, Object.fromEntries(tools));
}

function angularProject(runner) {
  const major = ANGULAR_MAJORS.at(-1);
  return addCommands(newAngularProject(major, runner), { ng: `node '${ngOf(major)}'` });
}

/** Only the newest Vitest has the provider for a browser installed beside it. */
function browserProject() {
  const project = createProject({ 'package.json': { type: 'module' } });
  installCopy(project);
  for (const name of ['vitest', '@vitest/browser-playwright']) {
    project.link(`node_modules/${name}`, join(VITESTS[5], '..', name));
  }
  return addCommands(project, { vitest: `node '${join(VITESTS[5], 'vitest.mjs')}'` });
}

/** The projects of a page, each with the text that it is to run. */
function projectsOf(page) {
  if (page === 'docs/vitest-browser.md') return [[browserProject(), read(page)]];
  if (page !== 'docs/angular.md') return [[pageProject(), read(page)]];
  const [sources, withVitest, withKarma] = read(page).split(/^## With \w+$/m);
  return [
    [angularProject('vitest'), sources + withVitest],
    [angularProject('karma'), sources + withKarma],
  ];
}

function runLine(project, line) {
  const PATH = [...[TOOL_NODE, BUN, DENO].map(dirname), process.env.PATH].join(delimiter);
  const env = environment({ ...OFF, ...OFFLINE, ...NG_OFFLINE, ...chromiumForKarma(), PATH });
  const { status, stdout, stderr } = spawnSync('sh', ['-c', line], {
    cwd: project.dir,
    env,
    encoding: 'utf8',
  });
  assert.equal(status, 0, `${line}\n${stdout}\n${stderr}`);
  assert.doesNotMatch(
    stdout + stderr,
    /expropriate: warning|\b(?:pass 0|0 passing|0 specs)\b/,
    line,
  );
  return stdout;
}

function runExamples(project, markdown) {
  let printed;
  let isRun = false;
  for (const [, language, text] of markdown.matchAll(/^```(\w*)\n([^]*?)^```$/gm)) {
    if (language === 'text') assert.equal(printed, text);
    else if (language === 'sh') {
      for (const [, folder] of text.matchAll(/^npm install --save-dev \.\/(\S+)/gm)) {
        // npm makes such a link too, and would remove the other links.
        project.link(`node_modules/${basename(folder)}`, project.at(folder));
      }
      // test/slow/package.test.ts installs the package itself.
      for (const line of text
        .trim()
        .split('\n')
        .filter((each) => !each.startsWith('npm install'))) {
        printed = runLine(project, line);
      }
      isRun = true;
    } else {
      const [, name, content] =
        /^(?:\/\/|#|<!--) ([\w./-]+)(?: -->)?\n([^]*)/.exec(text) ??
        assert.fail(`a block names no file:\n${text}`);
      project.write({ [name]: content });
      isRun = false;
    }
  }
  assert.ok(isRun, 'the last example is never run');
}

for (const page of PAGES.filter((name) => read(name).includes('```sh'))) {
  test(`the examples of ${page} run`, () => {
    for (const [project, markdown] of projectsOf(page)) runExamples(project, markdown);
  });
}

const IN_RUNNERS = {
  'vitest.config.js': `import expropriate from 'expropriate/vite';
    export default { plugins: [expropriate()], test: { globals: true } };`,
  'jest.config.js': `import { withExpropriate } from 'expropriate/jest';
    export default withExpropriate({ transform: {} });`,
};

for (const page of ['docs/mocking.md', 'docs/start-up.md']) {
  test(`the recipes of ${page} hold in Vitest and in Jest`, () => {
    const blocks = [...read(page).matchAll(/^```\w+\n\/\/ ([\w./-]+)\n([^]*?)^```$/gm)];
    const files = Object.fromEntries(blocks.map(([, name, content]) => [name, content]));
    // A recipe that declares tests of its own does so with `node:test`.
    const recipes = Object.keys(files).filter(
      (name) => name.startsWith('test/') && !/\btest\(/.test(files[name]),
    );
    assert.ok(recipes.length > 2);

    const project = pageProject();
    const tests = recipes.map(
      (name) => `test('${name}', async () => { await import('./${name}'); });`,
    );
    project.write({ ...files, ...IN_RUNNERS, 'recipes.spec.js': tests.join('\n') });
    runLine(project, 'npx expropriate run vitest run recipes.spec');
    runLine(
      project,
      'NODE_OPTIONS=--experimental-vm-modules npx expropriate run jest recipes.spec',
    );
  });
}

const MIGRATIONS = [
  ...read('docs/migration.md').matchAll(/^\| ([\w-]+) +\| `.*` +\| `(.*)` +\|$/gm),
];
test('the migration table has its eleven tools', () => assert.equal(MIGRATIONS.length, 11));

for (const [, tool, after] of MIGRATIONS) {
  const isEsm = /await|replaceImports/.test(after);
  const body = 'const helper = () => query(); const run = () => (typeof VERSION, helper());';
  scenario(
    `migration from ${tool}`,
    isEsm
      ? {
          'package.json': { type: 'module' },
          'db.js': `export const query = () => 'real';`,
          'm.js': `// @expropriate intrusive\nimport { query } from './db.js'; ${body} export { run };`,
        }
      : {
          'db.js': `exports.query = () => 'real';`,
          'm.js': `const { query } = require('./db.js'); ${body} exports.run = run;`,
        },
    `const path = './m.js', m = ${isEsm ? 'await import' : 'require'}(path), fake = () => 'fake';
    const requires = { './db.js': { query: fake } }, globals = { VERSION: 1 };
    equal(m.run(), 'real');
    const result = (${after});
    equal(${after.startsWith('mock(') ? 'loadSync(path)' : after.includes('load') ? 'result' : 'm'}.run(), 'fake');`,
  );
}

test('the page of errors lists exactly the codes that exist', () => {
  const codes = (text, pattern, prefix = '') =>
    [...new Set([...text.matchAll(pattern)].map(([, code]) => prefix + code))].sort();
  assert.deepEqual(codes(read('docs/errors.md'), /^\| `(\w+)`/gm), [
    ...[
      ...codes(read('src/errors.ts'), /\berror\(\s*'(\w+)'/g, 'ERR_EXPROPRIATE_'),
      ...codes(read('src/runtime/registry/layout.ts'), /'(ERR_\w+)'/g),
    ].sort(),
    ...codes(read('src/warnings.ts'), /\bwarning\(\s*'(\w+)'/g, 'EXPROPRIATE_'),
  ]);
});

test('every link leads to a file and a heading, and the README or the index of set-ups lists every page', () => {
  const listed = read('README.md') + read('docs/setups.md').replaceAll('](', '](docs/');
  for (const page of PAGES) {
    for (const [link, path, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(fs.existsSync(join(ROOT, target)), `${page}: ${link}`);
      if (anchor) {
        assert.match(
          read(target).replace(/['`.,]/g, ''),
          new RegExp(`^#+ ${anchor.replaceAll('-', '[ -]')}$`, 'im'),
          `${page}: ${link}`,
        );
      }
    }
    assert.ok(page === 'README.md' || listed.includes(`(${page})`), page);
  }
});
