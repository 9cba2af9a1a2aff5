// Random module graphs, each with a random run of mocks, uses, loads and undos.
import fc from 'fast-check';

const SIZE = 5;
const pick = fc.constantFrom;
const index = fc.nat(SIZE - 1);

/** Each gives a statement for the top of the file, and an expression for the dependency. */
const FORMS = {
  require: (dep, it) => [`const ${it} = require(${dep});`, it],
  'optional require': (dep, it) => [`let ${it}; try { ${it} = require(${dep}); } catch {}`, it],
  'lazy require': (dep) => ['', `require(${dep})`],
  'lazy require, kept': (dep, it) => [`let ${it};`, `(${it} ??= require(${dep}))`],
  import: (dep, it) => [`import * as ${it} from ${dep};`, it],
  'import() at the top': (dep, it) => [`const ${it} = start(import(${dep}));`, `await ${it}`],
  'lazy import(), kept': (dep, it) => [`let ${it};`, `await (${it} ??= import(${dep}))`],
};

const edge = fc.record({ to: index, form: pick(...Object.keys(FORMS)) });
const module = fc.record({
  ext: pick('cjs', 'cjs', 'mjs'),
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
  kind: pick('plain', 'plain', 'partial', 'missing'),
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
  if (form === 'import' && importer === 'cjs') return formFor('require', importer, dependency);
  if (!form.includes('require') || dependency === 'cjs') return form;
  return form.startsWith('lazy') ? 'lazy import(), kept' : 'import() at the top';
}

function textOf({ ext, edges }, at, modules) {
  const parts = edges.map(({ to, form }, n) => {
    const dependency = modules[to].ext;
    return FORMS[formFor(form, ext, dependency)](`'./m${to}.${dependency}'`, `dep${n}`);
  });
  const reports = parts.map(([, reach]) => `await below(async () => ${reach}, [...path, ${at}])`);
  const head =
    ext === 'mjs'
      ? `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`
      : '';
  return `${head}\n${parts.map(([top]) => top).join('\n')}
    ${ext === 'mjs' ? 'export const report' : 'exports.report'} = async (path) =>
      path.includes(${at}) ? 'cycle' : ['real ${at}', ${reports}];`;
}

const COMMON = `import { createRequire } from 'node:module';
import sequences from './sequences.mjs';
const require = createRequire(import.meta.url), started = [];
globalThis.start = (promise) => (started.push(promise.catch(() => {})), promise);
const settle = async () => { while (started.length > 0) await started.pop(); };
// Node itself fails a require() of an evicted file while an import() of it is under way. See the limits page.
globalThis.below = async (get, path) => { await settle(); try { return await (await get()).report(path); } catch { return 'absent'; } };
const plainly = (file) => (file.endsWith('.cjs') ? require(file) : import(file));
async function reportsOf(files, get) {
  const reports = [];
  for (const file of files) { reports.push(await below(() => get(file), [])); await settle(); }
  return reports;
}
const results = [];`;

const PLAIN = `${COMMON}
for (const { files } of sequences) results.push(await reportsOf(files, plainly));
console.log(JSON.stringify(results));`;

const MOCKED = `${COMMON}
import { load, missing, mock, partial, restoreAll } from 'expropriate';
const report = async () => 'fake';
const VALUES = { plain: () => ({ report }), partial: () => partial({ report }), missing };
for (const { files, steps } of sequences) {
  const undos = [], copies = [], seen = [];
  for (const { action, at, kind, imports, persistent } of steps) {
    const file = files[at];
    if (action === 'mock') undos.push(mock(file, VALUES[kind](), { imports, persistent, allowUnused: true }));
    if (action === 'use') seen.push(await below(() => plainly(file), []));
    if (action === 'load') copies.push(await load(file).catch(() => {}));
    if (action === 'use a copy') seen.push(await below(() => copies.at(-1), []));
    if (action === 'undo') undos.splice(at % undos.length, 1)[0]?.();
    if (action === 'restoreAll') restoreAll();
    await settle();
  }
  undos.forEach((undo) => undo());
  const after = [plainly, (file) => import(file), (file) => load(file)];
  const reports = [];
  for (const get of after) reports.push(await reportsOf(files, get));
  results.push({ sawFake: JSON.stringify(seen).includes('fake'), reports });
}
console.log(JSON.stringify(results));`;

export function sequenceProject(seed, count) {
  const drawn = fc.sample(sequence, { seed, numRuns: count });
  const files = { 'plain.mjs': PLAIN, 'mocked.mjs': MOCKED };
  const sequences = drawn.map(({ modules, steps }, s) => {
    const names = modules.map(({ ext }, at) => `./s${s}/m${at}.${ext}`);
    names.forEach((name, at) => (files[name] = textOf(modules[at], at, modules)));
    return { files: names, steps };
  });
  files['sequences.mjs'] = `export default ${JSON.stringify(sequences)};`;
  return { drawn, files };
}
