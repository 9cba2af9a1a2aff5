// `types` describes the files that TypeScript itself takes for a tsconfig.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { relative } from 'node:path';
import { test } from 'node:test';
import { bin, CLI, createProject, OFF } from '../support/project';

const MODULE = 'const LIMIT = 1;\nexport const go = (): number => LIMIT;';
const BASE = { strict: true, noEmit: true, types: [], skipLibCheck: true };
const NODE = { ...BASE, module: 'nodenext' };
const BUNDLER = { ...BASE, module: 'esnext', moduleResolution: 'bundler' };
const CLEAN = { status: 0, stdout: '', stderr: '' };

const modules = (...names) => Object.fromEntries(names.map((name) => [name, MODULE]));
const importing = (...specifiers) =>
  specifiers.map((each, n) => `export * as m${n} from '${each}';`).join('\n');
const tsc = (project, typescript, ...args) => project.run([bin(typescript, 'tsc'), ...args], OFF);

const WAYS = {
  'subpath imports, by condition': {
    manifest: {
      imports: { '#src/*': './src/*', '#db': { require: './src/old.js', import: './src/new.js' } },
    },
    files: {
      ...modules('src/a.ts', 'src/old.ts', 'src/new.ts'),
      'test/t.ts': importing('#src/a.js', '#db'),
    },
  },
  'a subpath import that names the output': {
    options: { ...NODE, rootDir: '.', outDir: 'dist' },
    manifest: { imports: { '#*': './dist/src/*.js' } },
    files: { ...modules('src/a.ts'), 'test/t.ts': importing('#a') },
  },
  'its own name, with a custom condition': {
    options: { ...BUNDLER, customConditions: ['source'] },
    manifest: { name: 'app', exports: { source: './src/a.ts', default: './src/b.ts' } },
    files: { ...modules('src/a.ts', 'src/b.ts'), 'test/t.ts': importing('app') },
  },
  rootDirs: {
    options: { ...NODE, rootDirs: ['test', 'src'] },
    files: { ...modules('src/a.ts'), 'test/t.ts': importing('./a.js') },
  },
  moduleSuffixes: {
    options: { ...BUNDLER, moduleSuffixes: ['.ios', ''] },
    files: {
      ...modules('src/a.ios.ts', 'src/a.ts', 'src/b/index.ts'),
      'test/t.ts': importing('../src/a', '../src/b'),
    },
  },
  'a reference, and a declaration file': {
    files: {
      ...modules('src/a.ts', 'src/b.ts'),
      'test/t.ts': '/// <reference path="../src/a.ts" />\nexport {};',
      'test/more.d.ts': `export type B = typeof import('../src/b.js');`,
    },
  },
  'siblings by name': {
    files: {
      ...modules('packages/a/src/index.ts', 'packages/b/lib/main.ts', 'packages/b/lib/part.ts'),
      'packages/a/package.json': { type: 'module', exports: { '.': { import: './src/index.js' } } },
      'packages/b/package.json': { type: 'module', main: './lib/main.js' },
      'test/t.ts': importing('@app/a', 'b', 'b/lib/part.js'),
    },
    links: { 'node_modules/@app/a': 'packages/a', 'node_modules/b': 'packages/b' },
  },
};

for (const [name, { options = NODE, manifest, files, links = {} }] of Object.entries(WAYS)) {
  test(`it finds what TypeScript finds through ${name}`, () => {
    const project = createProject({
      ...files,
      'src/unused.ts': MODULE,
      'package.json': { type: 'module', ...manifest },
      'tsconfig.json': { compilerOptions: options, include: ['test', '.expropriate/**/*'] },
    });
    for (const [from, to] of Object.entries(links)) project.link(from, project.at(to));

    const listed = tsc(project, 'typescript', '--listFilesOnly').stdout.trim().split('\n');
    const taken = listed
      .map((file) => relative(project.dir, file))
      .filter((file) => files[file] === MODULE);
    assert.ok(taken.length > 0);

    project.pass([CLI, 'types'], OFF);
    const described = fs
      .readdirSync(project.at('.expropriate/node_modules/_types'), { recursive: true })
      .filter((file) => file.includes('.names.') && !file.startsWith('_test'))
      .map((file) => file.replaceAll('_', '').replace(/\.names\..*/, ''));
    assert.deepEqual(described.sort(), taken.sort());
  });
}

for (const typescript of ['typescript', 'typescript-7']) {
  test(`${typescript}: a workspace with no tsconfig at its root, where one package tests another`, () => {
    const tsconfig = { compilerOptions: NODE, include: ['src', '.expropriate/**/*'] };
    const project = createProject({
      'package.json': { workspaces: ['packages/*'] },
      'packages/core/package.json': { name: 'core', type: 'module', exports: './src/index.ts' },
      'packages/core/tsconfig.json': tsconfig,
      'packages/core/src/index.ts': `// @expropriate\n${MODULE}`,
      'packages/app/package.json': { name: 'app', type: 'module' },
      'packages/app/tsconfig.json': tsconfig,
      'packages/app/src/t.ts': `import { expropriate } from 'expropriate'; import * as core from 'core';
        export const limit: number = core.LIMIT;\n// @ts-expect-error\nexpropriate(core).LIMIT = 'a';`,
    });
    project.link('node_modules/core', project.at('packages/core'));

    // A tagged name is unknown until then.
    assert.match(tsc(project, typescript, '-p', 'packages/app').stdout, /'LIMIT' does not exist/);

    const inApp = project.pass([CLI, 'types'], OFF, { cwd: project.at('packages/app') });
    assert.match(inApp.stdout, /The sources of \.\.\/core are checked here too/);

    const { stdout } = project.pass([CLI, 'types'], OFF);
    assert.match(
      stdout,
      /^packages\/app\/\.expropriate: 1 described.*\npackages\/core\/\.expropriate: 1 described.*\n$/,
    );
    assert.deepEqual(tsc(project, typescript, '-p', 'packages/app'), CLEAN);
    assert.ok(!fs.existsSync(project.at('.expropriate')));
    project.pass([CLI, 'types', '--check'], OFF);
  });

  test(`${typescript}: handles and copies compile under the strictest options, with types and without`, () => {
    const strictest = `noPropertyAccessFromIndexSignature noUncheckedIndexedAccess exactOptionalPropertyTypes noUnusedLocals
      noUnusedParameters noImplicitOverride noImplicitReturns verbatimModuleSyntax isolatedModules erasableSyntaxOnly`;
    const flags = Object.fromEntries(strictest.split(/\s+/).map((name) => [name, true]));
    const project = createProject({
      'package.json': { type: 'module' },
      'tsconfig.json': {
        compilerOptions: { ...NODE, ...flags, skipLibCheck: false },
        include: ['.', '.expropriate/**/*'],
      },
      'm.ts': MODULE,
      't.ts': `import { expropriate, load, loadSync, mocksOf, replace } from 'expropriate'; import * as m from './m.js';
        expropriate(m).LIMIT = expropriate('./m.js').LIMIT + 1; replace(m, { LIMIT: 2 });
        const copy = await load('./m.js', { replace: { LIMIT: 3 } });
        copy.go(); loadSync('./m.js').go(); expropriate(copy).LIMIT = mocksOf(copy).fs.size;`,
    });
    assert.deepEqual(tsc(project, typescript), CLEAN);
    project.pass([CLI, 'types'], OFF);
    assert.deepEqual(tsc(project, typescript), CLEAN);
  });
}

test('with no tsconfig it gives one that includes the folder, and --check says so too', () => {
  const project = createProject({ 'package.json': { type: 'module' }, 'm.ts': MODULE });
  const hint = /No tsconfig includes \.expropriate.*\n(\{[^]*?^\})/m;
  const [, text] = hint.exec(project.pass([CLI, 'types'], OFF).stdout);
  assert.match(project.pass([CLI, 'types', '--check'], OFF).stdout, hint);

  project.write({ 'tsconfig.json': text });
  assert.match(project.pass([CLI, 'types'], OFF).stdout, /^\.expropriate: 1 described/);
  assert.match(tsc(project, 'typescript', '--listFilesOnly').stdout, /_m\.ts\.names\.ts/);
});

test('it says that it skips components, and names those with a mark', () => {
  const project = createProject({
    'tsconfig.json': { compilerOptions: NODE, include: ['src', '.expropriate/**/*'] },
    'src/m.ts': MODULE,
    'src/A.vue': '<template><b /></template>',
    'src/B.svelte': '<script module>\n// @expropriate\nconst a = 1;</script>',
  });
  for (const paths of [[], ['src/B.svelte']]) {
    assert.match(
      project.pass([CLI, 'types', ...paths], OFF).stdout,
      /Components are skipped: src\/B\.svelte and 1 more/,
    );
  }
});
