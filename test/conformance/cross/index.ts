// No function that a test asked to replace runs, unless we raised an error or a warning.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { layOut, makesCopies } from '../support/lay-out';
import { runHost } from '../support/run';
import { everyCase, textsOf } from './cases';

const SAMPLE = Number(process.env.CROSS_CASES ?? 100);
/** Each mock() looks at every project module that is loaded, so one process for all would be slow. */
const CASES_PER_PROCESS = 300;

/** Each gives the importer, once the fake is in place. */
const WAYS = {
  replaceImports: ({ id, key, fake }) =>
    `(replaceImports(user${id}, { ${key}: ${fake} }), user${id})`,
  replace: ({ id, fake }) => `(replace(dep${id}, ${fake}), user${id})`,
  load: ({ id, key, fake }) => `load('./user-${id}.js', { mocks: { ${key}: ${fake} } })`,
  'deep load': ({ id, key, fake }) =>
    `load('./top-${id}.js', { deep: true, mocks: { ${key}: ${fake} } })`,
  'mock and load': ({ id, key, fake }) => `(mock(${key}, ${fake}), load('./top-${id}.js'))`,
  mock: ({ id, key, fake, requires }) =>
    `(mock(${key}, ${fake}, { imports: ${!requires}, allowUnused: true }), ${requires ? 'require' : 'import'}('./top-${id}.js'))`,
};

const IN_PLACE = ['replaceImports', 'replace'];

function abilitiesOf({ host, sources, config, launch, adapter }) {
  const requires = sources === 'commonjs';
  const hasNode = !['bundle', 'angular'].includes(host) && !launch;
  // Rollup, and Vite as it serves a page, need another plugin for CommonJS.
  const hasCommonJs = !launch && config?.bundler !== 'rollup';
  function load(shape) {
    if (shape.builtin) return hasNode;
    if (shape.commonJs) return hasCommonJs;
    return !requires || host === 'node';
  }
  // Where Node's hooks serve another runner, the behaviours of the suite cover the ways that make copies.
  const triesCopies =
    host === 'node' ? ['node', 'mocha'].includes(adapter) : makesCopies({ host, launch });
  return { requires, load, ways: triesCopies ? Object.keys(WAYS) : IN_PLACE };
}

/** A project file where that has the same format in every host, and a package otherwise. */
function dependencyOf({ shape, way }, id, { requires }) {
  if (shape.builtin) return { specifier: shape.builtin, files: {} };
  const isOwnFormat = requires ? !shape.esm && way === 'replace' : !shape.commonJs;
  if (isOwnFormat) {
    const files = { [`behaviours/dep-${id}.js`]: shape.esm ?? shape.commonJs };
    return { specifier: `./dep-${id}.js`, files };
  }

  const halves = {
    ...(shape.esm && { import: './index.mjs' }),
    default: shape.commonJs ? './index.cjs' : './index.mjs',
  };
  const folder = `node_modules/dep-${id}`;
  const files = {
    [`${folder}/package.json`]: JSON.stringify({ name: `dep-${id}`, exports: halves }),
    ...(shape.esm && { [`${folder}/index.mjs`]: shape.esm }),
    ...(shape.commonJs && { [`${folder}/index.cjs`]: shape.commonJs }),
  };
  return { specifier: `dep-${id}`, files };
}

/** Each case has files of its own, so that a warning shows which case it is for. */
function filesFor(cases, can) {
  const files = { 'behaviours/trial.js': fs.readFileSync(join(__dirname, 'trial.js'), 'utf8') };
  const imports = [];
  const trials = cases.map((one, id) => {
    const dependency = dependencyOf(one, id, can);
    const { importer, fake } = textsOf(one, dependency.specifier);
    Object.assign(files, dependency.files, { [`behaviours/user-${id}.js`]: importer });

    const key = `'${dependency.specifier}'`;
    if (one.way === 'replace') imports.push(`import * as dep${id} from ${key};`);
    if (IN_PLACE.includes(one.way)) imports.push(`import * as user${id} from './user-${id}.js';`);
    else {
      files[`behaviours/top-${id}.js`] =
        `import { probe } from './user-${id}.js'; export { probe };`;
    }
    return `trial('${id}', () => ${WAYS[one.way]({ id, key, fake, requires: can.requires })});`;
  });

  files['behaviours/chosen.js'] = `
    import { auto, load, mock, partial, replace, replaceImports } from 'expropriate';
    import { ClientFake, connectFake, fake, trial } from './trial.js';
    ${imports.join('\n')}\n${trials.join('\n')}`;
  return files;
}

/** Each set-up has a seed of its own, so that together they cover more. */
function sampleOf(cases, { name }, size) {
  if (cases.length <= size) return cases;
  const seed = [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 2 ** 31, 0);
  const subset = fc.shuffledSubarray(cases, { minLength: size, maxLength: size });
  return fc.sample(subset, { seed, numRuns: 1 })[0];
}

function problemOf({ isOrdinary }, { outcome, message }, warnings) {
  if (isOrdinary && outcome !== 'passes') return `${outcome}: ${message}`;
  if (isOrdinary && warnings.length > 0) return `a false alarm: ${warnings}`;
  const isSilent = message === 'the real one ran' && warnings.length === 0;
  return isSilent ? 'the real one ran, and we said nothing' : undefined;
}

/** Runs some cases in one process, and gives what went wrong. */
function problemsIn(setUp, cases, can) {
  const project = layOut(setUp, { generated: filesFor(cases, can) });
  const { results, output } = runHost(setUp, project);
  assert.equal(results.length, cases.length);

  // All cases share the one builtin, so each mock() of it does come late for the others' files.
  const warnings = output
    .split('\n')
    .filter((line) => line.includes('warning EXPROPRIATE_') && !line.includes("mock('node:os')"));
  return results.flatMap((result) => {
    const names = new RegExp(`\\b(?:dep|user|top)-${result.name}\\b`);
    const own = warnings.filter((line) => names.test(line));
    const one = cases[Number(result.name)];
    const problem = problemOf(one, result, own);
    return problem ? `${one.title}\n  ${problem}` : [];
  });
}

export function cross(setUp, { size = SAMPLE } = {}) {
  const title = `${setUp.name}: a replacement takes effect, or says that it did not`;
  test(title, { skip: setUp.skip }, (t) => {
    const can = abilitiesOf(setUp);
    const cases = sampleOf([...everyCase(can)], setUp, size);
    const problems = [];
    for (let start = 0; start < cases.length; start += CASES_PER_PROCESS) {
      problems.push(...problemsIn(setUp, cases.slice(start, start + CASES_PER_PROCESS), can));
    }
    assert.ok(
      problems.length === 0,
      `${problems.length} of ${cases.length}:\n${problems.join('\n')}`,
    );

    const ordinary = cases.filter(({ isOrdinary }) => isOrdinary).length;
    assert.ok(ordinary > cases.length / 4, `only ${ordinary} cases are ordinary`);
    t.diagnostic(`${cases.length} cases, ${ordinary} of them ordinary`);
  });
}
