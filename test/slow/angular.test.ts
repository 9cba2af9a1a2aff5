// Projects as `ng new` lays them out. The behaviours of the API are in the conformance suite.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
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
  CLI,
  createProject,
  filesOf,
  INSTALLED_CLI,
  OFF,
  TOOL_NODE,
} from '../support/project';

const SOURCES = Object.fromEntries(
  Object.entries(filesOf(join(__dirname, 'angular'))).map(([name, text]) => [
    `src/app/${name}`,
    text,
  ]),
);
const { 'src/app/typed.spec.ts': TYPED_SPEC, ...UNTYPED } = SOURCES;

function shop(major, runner) {
  const project = newAngularProject(major, runner);
  const workspace = JSON.parse(project.read('angular.json'));
  workspace.projects.shop.architect.build.configurations.development.fileReplacements = [
    { replace: 'src/app/rates.ts', with: 'src/app/rates.development.ts' },
  ];
  project.write({ ...UNTYPED, 'angular.json': workspace });

  function run(args, env = {}) {
    const all = { ...OFF, ...NG_OFFLINE, ...chromiumForKarma(), ...env };
    const { status, stdout, stderr } = project.run(args, all, { node: TOOL_NODE });
    return { status, output: stdout + stderr };
  }
  const browser = runner === 'karma' ? ['--browsers=ChromeHeadless'] : [];
  const ngTest = [ngOf(major), 'test', '--watch=false', ...browser];
  const runOn = (args) => run([INSTALLED_CLI, 'run', TOOL_NODE, ...args]);
  return { ...project, run, runOn, ngTest };
}

function assertPassed({ status, output }, count) {
  assert.equal(status, 0, output);
  assert.match(output, new RegExp(`Tests +${count} passed|TOTAL: ${count} SUCCESS`));
  assert.doesNotMatch(output, /expropriate: warning/);
}

function builtFiles({ at }) {
  const names = fs.readdirSync(at('dist'), { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(at('dist', name)).isFile());
  return files.map((name) => [name, fs.readFileSync(at('dist', name), 'base64')]);
}

for (const major of ANGULAR_MAJORS) {
  for (const runner of ['vitest', 'karma']) {
    test(`Angular ${major} with ${runner}: it compiles with generated types and without`, () => {
      const project = shop(major, runner);
      assertPassed(project.runOn(project.ngTest), 5);

      project.write({ 'src/app/typed.spec.ts': TYPED_SPEC });
      const { output } = project.run([INSTALLED_CLI, 'types']);
      const [, include] =
        /In tsconfig\.spec\.json, set "include": (.*)/.exec(output) ?? assert.fail(output);
      const withFolder = project
        .read('tsconfig.spec.json')
        .replace(/(?<="include": )\[[^\]]*\]/, include);
      project.write({ 'tsconfig.spec.json': withFolder });
      assert.equal(project.run([INSTALLED_CLI, 'types', '--check']).status, 0);
      assertPassed(project.runOn(project.ngTest), 6);
    });
  }

  test(`Angular ${major}: ng build is the same byte for byte`, () => {
    const project = shop(major, 'vitest');
    project.write({ 'src/main.ts': `import './app/price';\n${project.read('src/main.ts')}` });
    const build = [ngOf(major), 'build', '--configuration=development'];
    assert.equal(project.run(build).status, 0);
    const off = builtFiles(project);
    assert.ok(off.some(([name]) => name.endsWith('main.js')));

    for (const folder of ['dist', '.angular']) {
      fs.rmSync(project.at(folder), { recursive: true, force: true });
    }
    const { status, output } = project.runOn(build);
    assert.equal(status, 0, output);
    assert.doesNotMatch(output, /expropriate: warning/);
    assert.deepEqual(builtFiles(project), off);
  });
}

const NEWEST = ANGULAR_MAJORS.at(-1);

for (const runner of ['vitest', 'karma']) {
  test(`without the command, the error in ${runner} gives it`, () => {
    const project = shop(NEWEST, runner);
    const { status, output } = project.run(project.ngTest, { EXPROPRIATE_ENABLE: 'true' });
    assert.equal(status, 1);
    assert.match(output, /expropriate run ng test/);
  });
}

test('a Vite plugin that is left in the config changes nothing, and a stack leads to the source', () => {
  const project = shop(NEWEST, 'vitest');
  project.write({
    'vitest.config.mjs': `import expropriate from 'expropriate/vite'; export default { plugins: [expropriate()] };`,
    'src/app/fails.spec.ts': `import { fail } from './price';\nit('fails', fail);`,
  });
  const { output } = project.runOn([...project.ngTest, '--runner-config=vitest.config.mjs']);
  assert.match(output, /Tests +1 failed \| 5 passed/);

  const lines = String(SOURCES['src/app/price.ts']).split('\n');
  const line = lines.findIndex((each) => each.includes('new Error'));
  assert.ok(
    output.includes(`src/app/price.ts:${line + 1}:${lines[line].indexOf('new Error') + 1}`),
    output,
  );
});

test('generated types from before there was an angular.json still check, and gain a .d.ts entry', () => {
  const project = createProject({
    'src/m.ts': 'const LIMIT = 1;\nexport const get = () => LIMIT;',
    'src/n.ts': 'const OTHER = 1;\nexport const other = () => OTHER;',
    'src/m.spec.ts': `import { expropriate } from 'expropriate'; import * as m from './m';\n// @ts-expect-error\nexpropriate(m).NOPE;`,
    'tsconfig.json': {
      compilerOptions: { noEmit: true, module: 'preserve', skipLibCheck: true, types: [] },
      include: ['src', '.expropriate/**/*'],
    },
  });
  const check = () => project.pass([bin('typescript', 'tsc')], OFF);
  project.pass([CLI, 'types'], OFF);
  project.write({ 'angular.json': {} });
  check();

  // A run for one path must still list the others.
  assert.match(
    project.pass([CLI, 'types', 'src/m.ts'], OFF).stdout,
    /1 described, 2 written, 1 removed/,
  );
  assert.match(
    project.read('.expropriate/node_modules/_types/index.d.ts'),
    /_m\.ts\.names[^]*_n\.ts\.names/,
  );
  assert.match(project.read('.expropriate/expropriate.d.ts'), /index\.d\.ts/);
  project.pass([CLI, 'types', '--check'], OFF);
  check();
});

test('a spec that the options exclude names a module by an alias too', () => {
  const project = shop(NEWEST, 'vitest');
  project.write({
    'package.json': {
      ...JSON.parse(project.read('package.json')),
      expropriate: { exclude: ['**/*.spec.ts'] },
    },
    'tsconfig.spec.json': {
      extends: './tsconfig.json',
      compilerOptions: { types: ['vitest/globals'], paths: { '@prices': ['./src/app/price.ts'] } },
      include: ['src/**/*.spec.ts'],
    },
    'src/app/alias.spec.ts': `import { expropriate } from 'expropriate'; import '@prices';
      it('has its names', () => expect(expropriate('@prices').round(1.2)).toBe(1));`,
  });
  assertPassed(project.runOn(project.ngTest), 6);
});

/** As much of another builder as shows whether it is joined. */
function runFakeBuilder(version, compilerText) {
  const compiler = 'node_modules/@angular/build/src/tools/esbuild/angular/compiler-plugin.js';
  const project = createProject({
    'node_modules/@angular/build/package.json': { version },
    [compiler]: compilerText,
    'ng.js': `require('./${compiler}');`,
  });
  return project.pass([CLI, 'run', 'node', 'ng.js', 'test'], OFF).stderr;
}

test('an older Angular gets one warning, and so does a builder that is not joined', () => {
  assert.match(
    runFakeBuilder('20.3.0', 'exports.createCompilerPlugin = () => {};'),
    /^expropriate: warning EXPROPRIATE_UNSUPPORTED_HOST: .*Angular 21 or later, and this is 20\.3\.0\.\n$/,
  );
  assert.match(
    runFakeBuilder('30.0.0', ''),
    /^expropriate: warning EXPROPRIATE_NO_PLUGIN: ng .*@angular\/build:unit-test.*\n$/,
  );
});
