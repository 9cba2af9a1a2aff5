// After `types` and its hint, a project has no new diagnostics and emits the same files.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { bin, CLI, createProject, OFF } from '../support/project';

const MODULE = `const LIMIT = 1;\nexport const go = (): number => LIMIT;\nexport class C { #n = LIMIT; n(): number { return this.#n; } }`;
const usesOf = (
  ending,
) => `import { expropriate } from 'expropriate'; import * as m from './m${ending}'; import * as twin from './twin${ending}';
  import * as all from './barrel${ending}';
  declare const unknown: any; declare const some: object;
  expropriate(m).LIMIT = 2; expropriate(twin).OTHER = 'a'; expropriate(unknown).x; expropriate(some).x; expropriate('./m').x; expropriate(new m.C())['#n'];
  Object.values(twin).forEach((each) => each()); export const whole: typeof twin = { go: () => 1 }; all.go();`;
const sourcesIn = (folder, ending = '.js') => ({
  [`${folder}/m.ts`]: MODULE,
  [`${folder}/twin.ts`]: `const OTHER = 'x';\nexport const go = (): number => OTHER.length;`,
  [`${folder}/barrel.ts`]: `export * from './twin${ending}';`,
  [`${folder}/m.spec.ts`]: usesOf(ending),
});
const STRICT = { strict: true, target: 'es2022', types: [], skipLibCheck: true };
const BUNDLED = {
  ...STRICT,
  module: 'esnext',
  moduleResolution: 'bundler',
  noEmit: true,
  verbatimModuleSyntax: true,
  noUnusedLocals: true,
  erasableSyntaxOnly: true,
  moduleDetection: 'force',
  jsx: 'react-jsx',
};
const member = (references) => ({
  extends: '../../tsconfig.base.json',
  compilerOptions: { rootDir: 'src', outDir: 'dist' },
  include: ['src'],
  references,
});

const LAYOUTS = {
  'the Vite React template': {
    files: {
      ...sourcesIn('src', ''),
      'src/App.tsx': `const title = 'a'; export default function App() { return <h1>{title}</h1>; }`,
      'node_modules/react/jsx-runtime.d.ts':
        'export namespace JSX { interface Element {} interface IntrinsicElements { h1: object } }',
      'package.json': { type: 'module' },
      'vite.config.ts': 'export default { root: process.cwd() };',
      'eslint.config.js': 'export default [];',
      'tsconfig.json': {
        files: [],
        references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
      },
      'tsconfig.app.json': { compilerOptions: BUNDLED, include: ['src'] },
      'tsconfig.node.json': {
        compilerOptions: { ...BUNDLED, types: ['node'] },
        include: ['vite.config.ts'],
      },
    },
    build: ['-b'],
    hinted: ['tsconfig.app.json'],
  },
  'a Nest application': {
    files: {
      ...sourcesIn('src'),
      'src/app.service.ts': `const Injectable = (): ClassDecorator => () => {};\n@Injectable()\nexport class Service { constructor(private readonly n: number) {} }`,
      'jest.config.js': `module.exports = { preset: 'ts-jest' };`,
      'tsconfig.json': {
        compilerOptions: {
          ...STRICT,
          module: 'nodenext',
          declaration: true,
          incremental: true,
          experimentalDecorators: true,
          emitDecoratorMetadata: true,
          rootDir: 'src',
          outDir: 'dist',
        },
      },
      'tsconfig.build.json': {
        extends: './tsconfig.json',
        exclude: ['node_modules', 'dist', '**/*spec.ts'],
      },
    },
    build: ['-p', 'tsconfig.build.json'],
    hinted: ['tsconfig.expropriate.json'],
  },
  'a pnpm workspace': {
    files: {
      ...sourcesIn('packages/app/src'),
      'packages/app/src/main.ts': `import { one } from 'core'; export const two = one + 1;`,
      'packages/app/package.json': { name: 'app', type: 'module' },
      'packages/app/tsconfig.json': member([{ path: '../core' }]),
      'packages/core/src/index.ts': 'export const one: number = 1;',
      'packages/core/package.json': { name: 'core', type: 'module', exports: './dist/index.js' },
      'packages/core/tsconfig.json': member(),
      'tsconfig.base.json': { compilerOptions: { ...STRICT, module: 'nodenext', composite: true } },
      'tsconfig.json': {
        files: [],
        references: [{ path: 'packages/app' }, { path: 'packages/core' }],
      },
    },
    links: { 'packages/app/node_modules/core': 'packages/core' },
    build: ['-b', '--force'],
    hinted: ['packages/app/tsconfig.expropriate.json', 'packages/core/tsconfig.expropriate.json'],
    spec: 'packages/app/src/m.spec.ts',
  },
  'JavaScript with checkJs': {
    files: {
      'package.json': { type: 'module' },
      'src/m.js': 'const LIMIT = 1;\nexport const go = () => LIMIT;',
      'src/other.cjs': 'const OTHER = 1;\nmodule.exports = () => OTHER;',
      'scripts/tool.js': 'export const x = Deno.cwd();',
      'test/m.js': `import { expropriate } from 'expropriate'; import * as m from '../src/m.js'; expropriate(m).LIMIT = 2; expropriate(JSON.parse('')).x;`,
      // The sources are in the program because the tests import them.
      'tsconfig.json': {
        compilerOptions: { ...STRICT, module: 'nodenext', checkJs: true, noEmit: true },
        exclude: ['scripts', 'src/m.js'],
      },
    },
    build: [],
    hinted: ['tsconfig.json'],
    spec: 'test/m.js',
  },
};

/** Does what the hints say, and returns the tsconfigs that they name. */
function follow(project, printed) {
  const edited = [...printed.matchAll(/^In (\S+), set "include": (.*)$/gm)].map(
    ([, name, include]) => [
      name,
      { ...JSON.parse(project.read(name)), include: JSON.parse(include) },
    ],
  );
  const added = [...printed.matchAll(/Save this as (\S+),.*\n(\{[^]*?^\})/gm)].map(
    ([, name, text]) => [name, text],
  );
  project.write(Object.fromEntries([...edited, ...added]));
  return [...edited, ...added].map(([name]) => name);
}

function emitted(project, folder = '.') {
  return fs.readdirSync(project.at(folder), { withFileTypes: true }).flatMap((entry) => {
    const name = `${folder}/${entry.name}`;
    if (
      /node_modules|tsbuildinfo|\.json$|^expropriate\.d\.cts$|gitignore|prettierrc/.test(entry.name)
    ) {
      return [];
    }
    return entry.isDirectory() ? emitted(project, name) : [[name, project.read(name)]];
  });
}

for (const typescript of ['typescript', 'typescript-7']) {
  const tsc = (project, args) => project.run([bin(typescript, 'tsc'), ...args], OFF);
  const CLEAN = { status: 0, stdout: '', stderr: '' };

  for (const [name, { files, links = {}, build, hinted, spec = 'src/m.spec.ts' }] of Object.entries(
    LAYOUTS,
  )) {
    test(`${typescript}: ${name}`, () => {
      const project = createProject(files, ['@types/node']);
      for (const [from, to] of Object.entries(links)) project.link(from, project.at(to));
      assert.deepEqual(tsc(project, build), CLEAN);
      const before = emitted(project);

      assert.deepEqual(follow(project, project.pass([CLI, 'types'], OFF).stdout), hinted);
      for (const args of [build, ...hinted.map((each) => ['-p', each])]) {
        assert.deepEqual(tsc(project, args), CLEAN);
      }
      assert.deepEqual(emitted(project), before);
      assert.match(
        project.pass([CLI, 'types'], OFF).stdout,
        /^(.* described, 0 written, 0 removed\n)+$/,
      );

      project.write({
        [spec]: `${files[spec]}\nexpropriate(m).LIMIT = 'a';\nexpropriate(m).LIMT;`,
      });
      assert.match(
        tsc(project, ['-p', hinted[0]]).stdout,
        /^[^\n]*TS2322[^\n]*\n[^\n]*'LIMT' does not exist/,
      );
    });
  }

  const single = (files) =>
    createProject({
      ...files,
      'tsconfig.json': {
        compilerOptions: { ...STRICT, module: 'nodenext', noEmit: true, isolatedModules: true },
        include: ['src', '.expropriate/**/*'],
      },
    });

  test(`${typescript}: a tagged enum or class is a type too`, () => {
    const project = single({
      'src/m.ts': `interface Sized { size: number }\n// @expropriate\nenum Kind { A, B }\n// @expropriate\nclass Box<T extends Sized = Sized> { v?: T }\nexport const use = (kind: Kind, box: Box) => [kind, box];`,
      'src/a.ts': `import { Box, Kind, use } from './m'; const k: Kind = Kind.A; const a: Kind.A = Kind.A; const b: Box<Set<1>> = new Box(); use(k, b);
        // @ts-expect-error\n const wrong: Box<number> = new Box();\n// @ts-expect-error\nconst other: Kind = 'a';`,
    });
    project.pass([CLI, 'types'], OFF);
    assert.deepEqual(tsc(project, []), CLEAN);
  });

  const head = '// Generated by `expropriate types`. Edits will be lost.\n// @ts-nocheck\n';
  const JOINING_BY_FORMAT = {
    1: `import "../../src/m.js";\ndeclare module "../../src/m.js" { export const __expropriate__: Bindings; }`,
    2: `import 'expropriate';\ndeclare module 'expropriate' { interface ListedModules { ":./src/m.ts": [typeof import("../../src/m.js"), Bindings] } }`,
  };
  for (const [format, joining] of Object.entries(JOINING_BY_FORMAT)) {
    test(`${typescript}: a folder of format ${format} still checks, and is brought up to date`, () => {
      const project = single({
        'src/m.ts': 'const N: number = 1; export const go = () => N;',
        'src/a.ts': `import { expropriate } from 'expropriate'; import * as m from './m'; expropriate(m).N = 2;\n// @ts-expect-error\nexpropriate(m).N = 'a';`,
        '.expropriate/_src/_m.ts.copy.ts': `${head}const N: number = 1; export const go = () => N;\nexport { N as expropriate$N };`,
        '.expropriate/_src/_m.ts.names.ts': `${head}import * as copy from "./_m.ts.copy.js";\ninterface Bindings { N: typeof copy.expropriate$N }\n${joining}`,
        '.expropriate/_jest.config.js.names.ts': head,
      });
      assert.deepEqual(tsc(project, []), CLEAN);
      assert.equal(project.run([CLI, 'types', '--check'], OFF).status, 1);

      // A run for another path leaves the stored description in force.
      assert.match(project.pass([CLI, 'types', 'src/a.ts'], OFF).stdout, /0 removed/);
      assert.deepEqual(tsc(project, []), CLEAN);

      assert.match(project.pass([CLI, 'types'], OFF).stdout, /3 removed/);
      assert.ok(!fs.existsSync(project.at('.expropriate/_src')));
      assert.deepEqual(tsc(project, []), CLEAN);
      project.pass([CLI, 'types', '--check'], OFF);
    });
  }

  test(`${typescript}: a copy resolves as its source does, for a bundler in a CommonJS package`, () => {
    const project = createProject({
      'package.json': { type: 'commonjs' },
      'tsconfig.json': { compilerOptions: BUNDLED, include: ['src', '.expropriate/**/*'] },
      'node_modules/esm/package.json': { exports: { import: './index.d.mts' } },
      'node_modules/esm/index.d.mts': 'export declare const count: number;',
      'src/m.ts': `import { count } from 'esm';\n// @expropriate\nconst N = count; export const go = () => N;`,
      'src/a.ts': `import { N } from './m';\n// @ts-expect-error\nexport const text: string = N;`,
    });
    project.pass([CLI, 'types'], OFF);
    assert.deepEqual(tsc(project, []), CLEAN);
    project.pass([CLI, 'types', '--check'], OFF);

    // With subpath imports the copy needs the real package.json, and the name is loosely typed.
    project.write({ 'package.json': { type: 'commonjs', imports: {} } });
    project.pass([CLI, 'types'], OFF);
    assert.match(tsc(project, []).stdout, /^src\/a\.ts.*Unused '@ts-expect-error'.*\n$/);
  });

  test(`${typescript}: the folder does no harm once each node_modules is cleaned out`, () => {
    const project = createProject({
      'src/m.ts': MODULE,
      'tsconfig.json': {
        compilerOptions: { ...BUNDLED, skipLibCheck: false },
        include: ['src', '.expropriate/**/*'],
      },
    });
    project.pass([CLI, 'types'], OFF);
    fs.rmSync(project.at('.expropriate/node_modules'), { recursive: true });
    assert.deepEqual(tsc(project, []), CLEAN);
  });

  test(`${typescript}: a composite project need not list the descriptions`, () => {
    const project = createProject({
      'tsconfig.json': {
        compilerOptions: { ...BUNDLED, composite: true },
        include: ['src', '.expropriate/**/*'],
      },
      'src/m.ts': '// @expropriate\nconst N = 1; export const go = () => N;',
      'src/a.ts': `export { N } from './m';`,
    });
    project.pass([CLI, 'types'], OFF);
    assert.deepEqual(tsc(project, ['-b']), CLEAN);
  });

  test(`${typescript}: an include that ends in *.ts takes in the folder, though it has JavaScript`, () => {
    const project = createProject({
      'tsconfig.json': {
        compilerOptions: { ...STRICT, module: 'nodenext', noEmit: true },
        include: ['src', '.expropriate/**/*.ts'],
      },
      'tool.js': 'const hidden = 1; export {};',
      'src/m.ts': '// @expropriate\nconst N = 1; export const go = () => N;',
      'src/a.ts': `export { N } from './m';`,
    });
    project.pass([CLI, 'types', 'src', 'tool.js'], OFF);
    assert.deepEqual(tsc(project, []), CLEAN);
  });
}

test('--project picks the files, and a tsconfig that is missing or broken is named', () => {
  const project = createProject({
    'a/m.ts': MODULE,
    'b/m.ts': MODULE,
    'tsconfig.json': { extends: './absent.json' },
    'check.json': { compilerOptions: { noEmit: true }, include: ['b'] },
  });
  assert.match(
    project.pass([CLI, 'types', '--project', 'check.json'], OFF).stdout,
    /^In check\.json.*\n.* 1 described/,
  );
  assert.match(
    project.run([CLI, 'types', '--project', 'nope'], OFF).stderr,
    /--project nope: no such tsconfig/,
  );
  assert.match(project.run([CLI, 'types', '--project', '.'], OFF).stderr, /absent\.json/);
  const { stdout, stderr } = project.pass([CLI, 'types'], OFF);
  assert.match(stderr + stdout, /tsconfig\.json is passed over[^]* 2 described/);
});

test('a tsconfig whose include a build inherits is left alone', () => {
  const project = createProject({
    'src/m.ts': MODULE,
    'tsconfig.json': { compilerOptions: { noEmit: true }, include: ['src'] },
    'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions: { noEmit: false } },
  });
  assert.deepEqual(follow(project, project.pass([CLI, 'types'], OFF).stdout), [
    'tsconfig.expropriate.json',
  ]);
});

test('a pattern in exclude that hides the folder is taken out by the hint', () => {
  const config = { compilerOptions: { noEmit: true }, include: ['src', '.expropriate/**/*'] };
  const project = createProject({
    'src/m.ts': MODULE,
    'tsconfig.json': { ...config, exclude: ['dist', '.expropriate'] },
  });
  assert.match(
    project.pass([CLI, 'types'], OFF).stdout,
    /set "include": \["src", "\.expropriate\/\*\*\/\*"\] and "exclude": \["dist"\]\n/,
  );
});

test('each project of one package is told how to get its own types', () => {
  const projectIn = (folder) => ({
    ...sourcesIn(`${folder}/src`, ''),
    [`${folder}/tsconfig.spec.json`]: { compilerOptions: BUNDLED, include: ['src'] },
  });
  const project = createProject({ ...projectIn('libs/a'), ...projectIn('libs/b') });
  const printed = project.pass([CLI, 'types'], OFF).stdout;
  follow(project, printed);
  const [, args] = /libs\/b.* checks other files.* run: expropriate (.*)/.exec(printed);
  follow(project, project.pass([CLI, ...args.split(' ')], OFF).stdout);

  assert.match(project.pass([CLI, 'types'], OFF).stdout, /^\.expropriate: .* 0 removed\n$/);
  for (const folder of ['libs/a', 'libs/b']) {
    const spec = `${folder}/src/m.spec.ts`;
    project.write({ [spec]: `${project.read(spec)}\nexpropriate(m).LIMT;` });
    const args = [bin('typescript', 'tsc'), '-p', `${folder}/tsconfig.spec.json`];
    assert.match(project.run(args, OFF).stdout, /^[^\n]*'LIMT' does not exist[^\n]*\n$/);
  }
});

test('a tsconfig that is UTF-16, or lists nothing, is not taken in silence', () => {
  const project = createProject({
    'src/m.ts': MODULE,
    'tsconfig.json': Buffer.from('\ufeff{}', 'utf16le'),
  });
  assert.match(project.pass([CLI, 'types'], OFF).stderr, /passed over: it is UTF-16/);
  project.write({ 'tsconfig.json': { include: ['scr'] } });
  assert.match(project.pass([CLI, 'types'], OFF).stdout, /lists no sources/);
});

test("a package that includes its workspace's folder keeps its types there", () => {
  const project = createProject({
    'tsconfig.json': { files: [], references: [{ path: 'app' }] },
    'app/package.json': {},
    'app/m.ts': MODULE,
    'app/tsconfig.json': { include: ['.', '../.expropriate/**/*'] },
  });
  assert.match(project.pass([CLI, 'types'], OFF).stdout, /^\.expropriate: 1 described.*\n$/);
});
