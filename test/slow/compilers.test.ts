// Whatever compiles a module, the handle lists the source's bindings, and a write does what it would
// do to the source. Where the source cannot be read, a write does the same or is refused.
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { DEPENDENCY, generateModules } from '../support/generated-modules';
import { installed } from '../support/project';
import { assertPassed, JEST_BASE, jestProject, vitestProject } from '../support/runners';
import { valueBindings } from '../support/typescript-bindings';

const RXJS = join(installed('rxjs'), 'src');
const CORPUS = Object.fromEntries(
  fs
    .readdirSync(join(RXJS, 'internal'), { recursive: true })
    .filter((name) => name.endsWith('.ts') && name !== 'umd.ts')
    .map((name) => [
      `rxjs/internal/${name}`,
      fs.readFileSync(join(RXJS, 'internal', name), 'utf8'),
    ]),
);

const GENERATED = generateModules(150, 15);
const SOURCES = {
  ...CORPUS,
  ...Object.fromEntries(GENERATED.map(({ text }, index) => [`src/${index}/m.ts`, text])),
};
const LISTED = Object.entries(SOURCES)
  .map(([name, text]) => [name, valueBindings(text)])
  .filter(([, names]) => names.length > 0);

/** No parser takes this line, and each compiler here is given the text without it. */
const UNREADABLE = '\n§§';
const WITHHELD = Object.fromEntries(
  GENERATED.map(({ text }, index) => [`withheld/${index}/m.ts`, text + UNREADABLE]),
);
const READABLE = `text.replace(${JSON.stringify(UNREADABLE)}, '')`;

const files = (load) => ({
  ...SOURCES,
  ...WITHHELD,
  ...Object.fromEntries(
    ['src/dep0', 'src/dep1', 'withheld/dep0', 'withheld/dep1'].map((name) => [
      `${name}.ts`,
      DEPENDENCY,
    ]),
  ),
  'a.test.js': `import { expropriate, replace, replaceImports } from 'expropriate';
    const load = (name) => ${load}(/* @vite-ignore */ './' + name);
    const GENERATED = ${JSON.stringify(GENERATED)};
    const fake = () => 'fake';

    test('the bindings', async () => {
      const wrong = [];
      for (const [name, names] of ${JSON.stringify(LISTED)}) {
        const listed = Object.keys(expropriate(await load(name))).sort();
        if (listed.join() !== names.join()) wrong.push(name + ' lacks ' + names.filter((each) => !listed.includes(each)) + ' and adds ' + listed.filter((each) => !names.includes(each)));
      }
      expect(wrong.slice(0, 8)).toEqual([]);
    }, 170_000);

    test.each(['src', 'withheld'])('every use, in %s', async (folder) => {
      for (const [index, { imports, uses, text }] of GENERATED.entries()) {
        const m = await load(folder + '/' + index + '/m.ts');
        const mocks = {}; for (const [from, name] of imports) mocks[from] = { ...mocks[from], [name]: fake };
        const undo = replaceImports(m, mocks);
        expect([text, m.uses()]).toEqual([text, Array(uses).fill('fake')]);
        undo();
        expect([text, m.uses()]).toEqual([text, Array(uses).fill('real')]);
      }
    }, 170_000);

    /** Each write to a generated module, with the places where it showed or the error that it got. */
    async function everyWrite(folder) {
      const results = [];
      for (const [index, { writes, places, text }] of GENERATED.entries()) {
        const m = await load(folder + '/' + index + '/m.ts');
        const read = (place) => (place.startsWith('own ') ? m.own() : m)[place.slice(4)];
        const before = places.map(read);
        const changed = () => places.filter((place, at) => read(place) !== before[at]);

        for (const [name, expected] of Object.entries(writes)) {
          const result = { name, text, expected: [...expected].sort() };
          try {
            const undo = replace(m, { [name]: fake });
            result.shown = changed().map((place) => (read(place) === fake ? place : 'spoilt ' + place)).sort();
            undo();
          } catch (error) {
            result.error = error.message;
          }
          results.push({ ...result, left: changed() });
        }
      }
      return results;
    }
    const isExact = ({ expected, shown, error }) =>
      expected.length > 0 ? shown?.join() === expected.join() : /enum/.test(error);

    test('every write', async () => {
      const wrong = (await everyWrite('src')).filter((each) => !isExact(each) || each.left.length > 0);
      expect(wrong.slice(0, 4).map((each) => JSON.stringify(each))).toEqual([]);
    }, 170_000);

    test('every write, with the source withheld', async () => {
      const results = await everyWrite('withheld');
      const tellsCause = ({ error }) => /because the parser could not read it/.test(error);
      const wrong = results.filter((each) => !(isExact(each) || tellsCause(each)) || each.left.length > 0);
      expect(wrong.slice(0, 4).map((each) => JSON.stringify(each))).toEqual([]);
      // To refuse them all would pass, too.
      expect(results.filter(isExact).length / results.length).toBeGreaterThan(0.5);
    }, 170_000);`,
});

/** The modules have imports that no function uses, and the warnings of those would bury a failure. */
const assertAllPassed = ({ status, output }) =>
  assertPassed({ status, output: output.replace(/^.*UNSEEN_WRITE.*\n/gm, '') }, 5);

const BABEL_OPTIONS = {
  presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
};

const through = (name, options) => `
  const inner = require('${name}').createTransformer(${JSON.stringify(options)});
  module.exports = { ...inner, processAsync: undefined, process: (text, ...rest) => inner.process(${READABLE}, ...rest) };`;

const esbuild = (more = '') => `
  exports.process = (text, sourcefile) =>
    require('esbuild').transformSync(${READABLE}, { sourcefile, loader: 'ts', format: 'cjs', target: 'es2022', sourcemap: true, ${more} });`;

const TSC = `
  exports.process = (text, fileName) => ({ code: require('typescript').transpileModule(${READABLE}, { fileName,
    compilerOptions: { target: 'es2022', module: 'commonjs', esModuleInterop: true, inlineSourceMap: true } }).outputText });`;

const PACKAGES = [
  'typescript',
  'esbuild',
  'babel-jest',
  '@swc/jest',
  '@babel/preset-env',
  '@babel/preset-typescript',
];

for (const [name, compiler, args] of [
  ['tsc', TSC],
  ['Babel', through('babel-jest', BABEL_OPTIONS)],
  [
    'Babel with istanbul',
    through('babel-jest', BABEL_OPTIONS),
    ['--coverage', '--coverageReporters=none'],
  ],
  ['swc', through('@swc/jest', { jsc: { target: 'es2022' } })],
  ['esbuild', esbuild()],
  ['esbuild with keepNames', esbuild('keepNames: true')],
]) {
  test(`${name}: ${LISTED.length} modules`, () => {
    const transformer = '<rootDir>/compiler.js';
    const jest = {
      ...JEST_BASE,
      transform: { '(\\.ts|test\\.js)$': ['expropriate/jest', { transformer }] },
    };
    const project = { ...files('require'), 'compiler.js': compiler, 'package.json': { jest } };
    assertAllPassed(jestProject(project, PACKAGES).jest(args));
  });
}

test(`Vite: ${LISTED.length} modules`, () => {
  const config = `import expropriate from 'expropriate/vite';
    const readable = { name: 'readable', enforce: 'pre', transform: (text, id) => id.endsWith('.ts') ? { code: ${READABLE}, map: null } : undefined };
    export default { plugins: [readable, expropriate()], test: { globals: true } };`;
  assertAllPassed(vitestProject({ ...files('import'), 'vitest.config.js': config }).vitest());
});
