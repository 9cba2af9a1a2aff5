// Random module graphs, each with a random run of mocks, uses, loads and undos.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { rareSequences } from './rare-sequences';

const SIZE = 5;
const pick = fc.constantFrom;
const index = fc.nat(SIZE - 1);

/** Each gives a statement for the top of the file, and an expression for the dependency. */
const FORMS = {
  require: (dep, it) => [`const ${it} = require(${dep});`, it],
  'optional require': (dep, it) => [`let ${it}; try { ${it} = require(${dep}); } catch {}`, it],
  'lazy require': (dep) => ['', `require(${dep})`],
  'lazy require, kept': (dep, it) => [`let ${it};`, `(${it} ??= require(${dep}))`],
  'require by a package': (dep, it) => [`const ${it} = require(${dep});`, `${it}.loaded`],
  import: (dep, it) => [`import * as ${it} from ${dep};`, it],
  'named import': (dep, it) => [
    `import { report as ${it}Report, LIMIT as ${it}Limit } from ${dep};`,
    `({ report: ${it}Report, LIMIT: ${it}Limit })`,
  ],
  'import() at the top': (dep, it) => [`const ${it} = start(import(${dep}));`, `await ${it}`],
  'lazy import(), kept': (dep, it) => [`let ${it};`, `await (${it} ??= import(${dep}))`],
};

const edge = fc.record({ to: index, form: pick(...Object.keys(FORMS)) });
const module = fc.record({
  ext: pick('cjs', 'cjs', 'cjs', 'mjs', 'mjs'),
  /** The order in which it passes its members on, if it is a barrel. */
  barrel: pick(undefined, undefined, undefined, ['front', 'body'], ['body', 'front']),
  edges: fc.array(edge, { minLength: 1, maxLength: 2 }),
});
const step = fc.record({
  action: pick(
    'mock',
    'mock',
    'mock',
    'use',
    'use',
    'use',
    'use',
    'load',
    'load',
    'use a copy',
    'undo',
    'restoreAll',
  ),
  at: index,
  kind: pick('plain', 'plain', 'partial', 'partial', 'auto', 'auto', 'missing'),
  imports: fc.boolean(),
  persistent: fc.boolean(),
});
/** Each run has a mock that is then used, somewhere among its other steps. */
const steps = fc
  .tuple(
    fc.array(step, { maxLength: 4 }),
    step,
    step,
    fc.array(step, { maxLength: 8, size: 'max' }),
  )
  .map(([before, first, second, after]) => [
    ...before,
    { ...first, action: 'mock' },
    { ...second, action: 'use' },
    ...after,
  ]);
const sequence = fc.record({
  modules: fc.array(module, { minLength: SIZE, maxLength: SIZE }),
  steps,
});

/** CommonJS has no `import`, and `require` of an ES module fails in a cycle. */
function formFor(form, importer, dependency) {
  const isStatic = form === 'import' || form === 'named import';
  if (isStatic && importer === 'cjs') return formFor('require', importer, dependency);
  if (!form.includes('require') || dependency === 'cjs') return form;
  if (importer === 'mjs' && !form.startsWith('lazy')) return 'named import';
  return form.startsWith('lazy') ? 'lazy import(), kept' : 'import() at the top';
}

const CREATE_REQUIRE = `import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);`;

const exporting = (ext, name) => (ext === 'mjs' ? `export const ${name}` : `exports.${name}`);

/** As TypeScript writes `export *` in CommonJS, so that Node finds the names. */
const EXPORT_STAR = `function __exportStar(from, to) {
  for (const key in from) Object.defineProperty(to, key, { enumerable: true, get: () => from[key] });
}`;

/** m1 -> m1-front -> m1 is a cycle: the front takes from the barrel what the body gives it. */
function barrelFiles(name, { ext, barrel }, body) {
  const members = barrel.map((member) => `'./${name}-${member}.${ext}'`);
  const self = `'./${name}.${ext}'`;
  const texts = {
    mjs: {
      barrel: members.map((member) => `export * from ${member};`),
      front: [`import { inner } from ${self};`, 'export const report = (path) => inner(path);'],
    },
    cjs: {
      barrel: [EXPORT_STAR, ...members.map((each) => `__exportStar(require(${each}), exports);`)],
      front: [
        'exports.report = void 0;',
        `const all = require(${self});`,
        'exports.report = (path) => all.inner(path);',
      ],
    },
  }[ext];
  return {
    [`${name}.${ext}`]: texts.barrel.join('\n'),
    [`${name}-front.${ext}`]: texts.front.join('\n'),
    [`${name}-body.${ext}`]: body,
  };
}

/** The files of one module, and the packages that load its dependencies for it. */
function filesOfModule(folder, modules, at, requireHead) {
  const { ext, edges, barrel } = modules[at];
  const files = {};

  const parts = edges.map(({ to, form: wanted }, n) => {
    const file = `m${to}.${modules[to].ext}`;
    const form = formFor(wanted, ext, modules[to].ext);
    if (form !== 'require by a package') return FORMS[form](`'./${file}'`, `dep${n}`);

    const name = `loads-${folder}-m${to}`;
    files[`node_modules/${name}/index.js`] =
      `exports.loaded = require(require('node:path').resolve('${folder}/${file}'));`;
    return FORMS[form](`'${name}'`, `dep${n}`);
  });
  const reports = parts.map(([, reach]) => `await below(async () => ${reach}, [...path, ${at}])`);
  const text = [
    ext === 'mjs' ? requireHead : '',
    ext === 'cjs' && barrel ? 'exports.LIMIT = exports.inner = void 0;' : '',
    ...parts.map(([top]) => top),
    `${exporting(ext, 'LIMIT')} = ${at};`,
    `${exporting(ext, barrel ? 'inner' : 'report')} = async (path) =>`,
    `  path.includes(${at}) ? 'cycle' : ['real ${at}', ${reports}];`,
  ].join('\n');

  const own = barrel ? barrelFiles(`m${at}`, modules[at], text) : { [`m${at}.${ext}`]: text };
  for (const [name, each] of Object.entries(own)) files[`${folder}/${name}`] = each;
  return files;
}

const FILE_SYSTEM = `import { readFileSync, writeFileSync } from 'node:fs';`;

/** In Vitest's vm pools, no mock reaches a `require` that is older than the first. See the limits page. */
const LATE_REQUIRE = `import { createRequire } from 'node:module';
const require = (file) => createRequire(import.meta.url)(file);`;

const STEPS = readFileSync(join(__dirname, 'sequence-steps.mjs'), 'utf8');

export const drawSequences = (seed, count) => [
  ...rareSequences(),
  ...fc.sample(sequence, { seed, numRuns: count }),
];

/**
 * The entries plain.mjs and mocked.mjs each write results.json. `frame` wraps the statements of the
 * second, and `hasRequire` says that a compiler will make CommonJS of each file.
 */
export function sequenceFiles(drawn, { frame = (body) => body, hasRequire = false } = {}) {
  const requireHead = hasRequire ? '' : CREATE_REQUIRE;
  const files = {};
  const sequences = drawn.map(({ modules, steps }, s) => {
    for (const at of modules.keys()) {
      Object.assign(files, filesOfModule(`s${s}`, modules, at, requireHead));
    }
    return {
      files: modules.map(({ ext }, at) => `./s${s}/m${at}.${ext}`),
      barrels: modules.map(({ barrel }) => Boolean(barrel)),
      steps,
    };
  });

  const head = [STEPS, FILE_SYSTEM, hasRequire ? '' : LATE_REQUIRE].join('\n');
  const running = (run) => `const sequences = JSON.parse(readFileSync('sequences.json', 'utf8'));
    writeFileSync('results.json', JSON.stringify(await ${run}(sequences, require)));`;
  return {
    ...files,
    'sequences.json': sequences,
    'plain.mjs': `${head}\n${running('runPlainly')}`,
    'mocked.mjs': `${head}\n${frame(running('runMocked'))}`,
  };
}

/** For each step, the mocks that are in force as it runs, oldest first. */
function mocksAtEachStep(steps) {
  const made = [];
  let inForce = [];
  return steps.map((step) => {
    if (step.action === 'mock') {
      made.push(step);
      inForce = [...inForce, step];
    }
    if (step.action === 'undo') {
      const [undone] = made.splice(step.at % made.length, 1);
      inForce = inForce.filter((each) => each !== undone);
    }
    if (step.action === 'restoreAll') inForce = inForce.filter(({ persistent }) => persistent);
    return inForce;
  });
}

/** Nothing throws or loses its data, and the test's own use of a mocked file gets the mock. */
function faultsOfSteps({ modules, steps }, seen) {
  const mocks = mocksAtEachStep(steps);
  return steps.flatMap(({ action, at }, n) => {
    const leaves = [seen[n] ?? []].flat(Infinity);
    const broken = leaves.find((leaf) => leaf === 'no data' || leaf.startsWith('threw'));
    if (broken) return [`step ${n} (${action}): ${broken}`];

    const newest = mocks[n].findLast((each) => each.at === at);
    const isReached = action === 'use' && newest && (newest.imports || modules[at].ext === 'cjs');
    const expected = newest?.kind === 'missing' ? 'absent' : 'fake';
    // A helper runs the real module, which may need one that is missing.
    const mayFail = newest?.kind !== 'plain' && mocks[n].some(({ kind }) => kind === 'missing');
    if (!isReached || seen[n] === expected || (mayFail && seen[n] === 'absent')) return [];
    return [`step ${n} (${action}): ${JSON.stringify(seen[n])} in place of ${expected}`];
  });
}

/** After the last undo, each way to load a file gives what a new process gives. */
function faultsAfterwards(after, plain) {
  return Object.entries(after).flatMap(([way, reports]) => {
    const at = plain.findIndex((report, n) => !isDeepStrictEqual(reports[n], report));
    if (at < 0) return [];
    const [got, expected] = [reports[at], plain[at]].map((each) => JSON.stringify(each));
    return [`afterwards, ${way} of m${at}: ${got} in place of ${expected}`];
  });
}

export const faultsOf = (drawn, { seen, after }, plain) => [
  ...faultsOfSteps(drawn, seen),
  ...faultsAfterwards(after, plain),
];

export function assertNoFaults(drawn, mocked, plain) {
  assert.doesNotMatch(JSON.stringify(plain), /absent|no data|threw/);
  const withFakes = mocked.filter(({ seen }) => JSON.stringify(seen).includes('fake')).length;
  assert.ok(withFakes > drawn.length / 4, `only ${withFakes} sequences met a fake`);

  const reports = drawn.flatMap((each, s) => {
    const [fault] = faultsOf(each, mocked[s], plain[s]);
    return fault ? [`${each.title ?? `sequence ${s}`}: ${fault}\n${JSON.stringify(each)}`] : [];
  });
  if (reports.length > 0) assert.fail(reports.join('\n\n'));
}
