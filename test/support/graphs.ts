// Random module graphs with mocks. Each is written three times: as it is, for `load`; with the
// mocks on disk, for plain Node; and as it is again, for a plain import with no load before it.
import assert from 'node:assert/strict';
import fc from 'fast-check';

const pick = fc.constantFrom;
const rarely = fc.nat(5).map((n) => n === 5);
const FORMS = {
  mjs: [
    'named',
    'default',
    'namespace',
    'star',
    'star',
    'reexport',
    'dynamic',
    'computed',
    'createRequire',
  ],
  cjs: ['whole', 'whole', 'destructured', 'later', 'dynamic', 'computed', 'createRequire'],
};
const MOCKS = ['plain', 'partial', 'partial', 'auto', 'nested', 'redirect', 'lazy', 'missing'];

const drawn = fc.record({
  formats: pick(['mjs'], ['cjs'], ['mjs', 'cjs'], ['mjs', 'cjs']),
  hasCycles: fc.boolean(),
  deep: fc.boolean(),
  fresh: rarely,
  replaced: fc.subarray(
    process.env.NOREP
      ? []
      : ['constant', 'variable', 'helper', 'Class', 'first', 'second', 'exported'],
  ),
  modules: fc.array(
    fc.record({
      format: fc.nat(1),
      edges: fc.array(fc.record({ to: fc.nat(59), form: fc.nat(62), query: rarely }), {
        minLength: 1,
        maxLength: 3,
      }),
      awaits: rarely,
      assignsWhole: rarely,
      failure: pick('', '', '', '', '', '', '', '', 'throws', 'absent'),
      mock: pick('', '', '', '', '', '', '', '', ...MOCKS),
      preloaded: fc.boolean(),
    }),
    { minLength: 3, maxLength: 7, size: 'max' },
  ),
});

export function below(modules, start, through = () => true) {
  const found = new Set(modules[start].edges.map(({ to }) => to).filter(through));
  for (const n of found) for (const { to } of modules[n].edges) if (through(to)) found.add(to);
  return [...found];
}

/** Takes out what plain Node itself answers differently from one order of loading to another. */
function settle({ formats, hasCycles, modules: raw, ...options }, canRequireCopies) {
  const modules = raw.map((each, n) => ({
    ...each,
    n,
    ext: formats[each.format % formats.length],
    failure: n === 0 || hasCycles ? '' : each.failure,
    mock: n === 0 ? '' : each.mock === 'missing' && hasCycles ? 'plain' : each.mock,
    edges: each.edges
      .map((edge) => ({
        ...edge,
        to: hasCycles ? edge.to % raw.length : n + 1 + (edge.to % Math.max(1, raw.length - n - 1)),
      }))
      .filter(({ to }) => to < raw.length && to !== n),
  }));
  // A failed import leaves modules half loaded, and require() of one is then an error.
  const canAnyFail = modules.some(({ failure, mock }) => failure || mock === 'missing');
  // The limits page has the case of `export *` from CommonJS in a required module.
  const starsCommonJs = (n) =>
    modules[n].ext === 'mjs' &&
    modules[n].edges.some(
      ({ to, form }) =>
        modules[to].ext === 'cjs' && (FORMS.mjs[form % FORMS.mjs.length] ?? form) === 'star',
    );
  const isInCycle = (n) => below(modules, n).includes(n);
  for (const each of modules) {
    const { n, ext } = each;
    const inner = (m) => below(modules, m, (to) => to !== 0);
    each.assignsWhole &&= !each.mock && !inner(n).includes(n);
    for (const edge of each.edges) {
      const target = modules[edge.to];
      const closure = [edge.to, ...below(modules, edge.to)];
      edge.form = FORMS[ext][edge.form % FORMS[ext].length];
      const requires = ['whole', 'destructured', 'later', 'createRequire'].includes(edge.form);
      const isRequirable =
        canRequireCopies &&
        !canAnyFail &&
        !closure.some((m) => modules[m].awaits || isInCycle(m) || starsCommonJs(m));
      if (requires && target.ext === 'mjs' && !isRequirable) edge.form = 'dynamic';
      // Once imported CommonJS has thrown, Node lets the next static import of it succeed.
      if (
        ext === 'mjs' &&
        target.ext === 'cjs' &&
        closure.some((m) => modules[m].failure || modules[m].mock === 'missing')
      ) {
        edge.form = 'dynamic';
      }
      if (edge.form === 'destructured' && closure.includes(n)) edge.form = 'whole';
      // Without `deep`, nothing shows that a hidden specifier leads back to the root.
      if (/computed|createRequire/.test(edge.form) && n > 0 && closure.includes(0)) {
        edge.form = 'dynamic';
      }
      edge.query &&= !requires && target.ext === 'mjs' && edge.to !== 0;
      // Node reads the exports of imported CommonJS once, whenever that first happens.
      edge.isLive = (requires && edge.form !== 'dynamic') || target.ext === 'mjs';
      edge.isReadEarly = !(n > 0 && inner(edge.to).includes(n));
    }
  }
  for (const each of modules) {
    const canFail = [each.n, ...below(modules, each.n)].some(
      (m) => modules[m].failure || modules[m].mock === 'missing',
    );
    // A mock that stands on a broken module fails the load, even if nothing imports it yet.
    if (/partial|auto|nested/.test(each.mock) && canFail) each.mock = 'plain';
    if (each.mock === 'auto' && each.edges.some(({ form }) => /star|reexport/.test(form))) {
      each.mock = 'partial';
    }
    if (each.failure === 'absent' && each.mock) each.mock = 'virtual';
  }
  return { ...options, modules };
}

/** The import, and an expression for an object with the module's names. */
function edgeText({ form, base = `new URL('.', import.meta.url)` }, k, from, ext) {
  const names = `who: who${k}, id: id${k}, bump: bump${k}, view: view${k}`;
  const named = `({ ${names}, get count() { return count${k}; } })`;
  const makeRequire =
    ext === 'mjs'
      ? `import { createRequire as make${k} } from 'node:module'; const req${k} = make${k}(${base});`
      : `const req${k} = require('node:module').createRequire(__filename);`;
  const [head, early, late = early] = {
    named: [`import { ${names.replaceAll(':', ' as')}, count as count${k} } from ${from};`, named],
    default: [`import main${k} from ${from};`, `({ who: main${k}.who })`],
    namespace: [`import * as all${k} from ${from};`, `all${k}`],
    star: [`export * from ${from};`],
    reexport: [`export { who as ownWho${k} } from ${from};`],
    dynamic: ['', undefined, `await import(${from})`],
    computed: ['', undefined, `await import(String(${from}))`],
    createRequire: [makeRequire, undefined, `req${k}(${from})`],
    whole: [`const all${k} = require(${from});`, `all${k}`],
    destructured: [`const { ${names} } = require(${from});`, `({ ${names} })`],
    later: ['', undefined, `require(${from})`],
  }[form];
  return { head, early, late };
}

const REPLACEMENTS = {
  constant: `'new constant'`,
  variable: '7',
  helper: `() => 'new helper'`,
  Class: `class { name = 'new class'; }`,
  first: 'null',
  second: `'new second'`,
  exported: `'new exported'`,
};

/** Declarations of every kind, each of which logs when its initialiser runs. */
function declarations(ext, replaced) {
  const or = (name, text) => (replaced.includes(name) ? REPLACEMENTS[name] : text);
  const pattern =
    replaced.includes('first') && replaced.includes('second') ? '{}' : `ran('pattern')`;
  return `const log = []; const ran = (what) => (log.push(what), what);
const constant = ${or('constant', `ran('constant')`)}, fromConstant = constant + '!';
var variable = ${or('variable', `ran('variable')`)}
${replaced.includes('helper') ? `const helper = ${REPLACEMENTS.helper};` : `function helper() { return 'helper'; }`}
${replaced.includes('Class') ? `const Class = ${REPLACEMENTS.Class};` : `class Class { static made = ran('class'); name = 'class'; }`}
let { first, length: second = 0 } = ${pattern};${['first', 'second'].map((name) => (replaced.includes(name) ? ` ${name} = ${REPLACEMENTS[name]};` : '')).join('')}
${ext === 'mjs' ? 'export ' : ''}const exported = ${or('exported', `ran('exported')`)};
const computed = [log, fromConstant, variable, helper(), new Class().name, first, second, exported];`;
}

function moduleText({ n, ext, edges, awaits, failure, assignsWhole }, specifierOf, replaced) {
  const parts = edges.map((edge, k) => ({
    ...edge,
    ...edgeText(edge, k, `'${specifierOf(edge)}'`, ext),
  }));
  const early = parts
    .filter((each) => each.early && each.isReadEarly)
    .map(({ early }) => `attempt(() => ${early}.who()), attempt(() => ${early}.id)`);
  const late = parts
    .filter((each) => each.late)
    .map(({ late, isLive }) => `await look(async () => [${late}], depth, bumps, ${isLive})`);
  const body = `${parts.map(({ head }) => head).join('\n')}
${failure === 'throws' ? `throw new Error('thrown');` : ''}
${awaits && ext === 'mjs' ? 'await new Promise(setImmediate);' : ''}
${n === 0 ? declarations(ext, replaced) : 'const computed = 0;'}
const early = [${early}];
const id = 'id ${n}', own${n} = 'own ${n}';
function who() { return 'real ${n}'; }
async function view(depth, bumps) { return [computed, early, ${late}]; }`;
  if (ext === 'mjs') {
    return `${body}\nexport let count = 0; export function bump() { count++; }\nexport { id, own${n}, who, view }; export default { who };`;
  }
  const assigned = ['id', `own${n}`, 'who', 'view'].map(
    (name) => `module.exports.${name} = ${name};`,
  );
  return `${body}\n${assignsWhole ? 'module.exports = {};' : ''} ${assigned.join(' ')} module.exports.count = 0; module.exports.bump = () => { module.exports.count++; };`;
}

const fakes = (n) => ({
  who: `() => 'fake ${n}'`,
  id: `'fake id'`,
  [`own${n}`]: `'fake own'`,
  view: `() => 'fake view'`,
  bump: '() => {}',
  count: '-1',
});
const exportsText = (ext, values) =>
  Object.entries(values)
    .map(([name, value]) =>
      name === 'default'
        ? `export default ${value};`
        : `${ext === 'mjs' ? 'export const ' : 'exports.'}${name} = ${value};`,
    )
    .join('\n');
const plainOf = ({ n, ext }) => ({
  ...fakes(n),
  ...(ext === 'mjs' && { default: `{ who: ${fakes(n).who} }` }),
});
const objectText = (values) =>
  `{ ${Object.entries(values).map(([name, value]) => `${name}: ${value}`)} }`;

/** The mock as a file that a person would write. */
function mockText(each, query) {
  const { n, ext, mock } = each;
  const real = `'./m${n}.${ext}${query}'`;
  const { who } = fakes(n);
  if (!/partial|auto|nested/.test(mock)) return exportsText(ext, plainOf(each));
  if (ext === 'mjs') {
    const wrapped = {
      who: 'wrap(real.who)',
      bump: 'wrap(real.bump)',
      view: 'wrap(real.view)',
      [`own${n}`]: `real.own${n}`,
      default: '{ who }',
    };
    const values = { partial: { who, default: '{ who }' }, auto: wrapped, nested: plainOf(each) }[
      mock
    ];
    return `import * as real from ${real}; ${mock === 'nested' ? '' : `export * from ${real};`}\n${exportsText(ext, values)}`;
  }
  const calls = (name) => `(...args) => real.${name}(...args)`;
  const kept = ['id', `own${n}`, 'count'].map(
    (name) =>
      `Object.defineProperty(exports, '${name}', { enumerable: true, get() { return real.${name}; } });`,
  );
  const values = {
    who: mock === 'auto' ? `wrap(${calls('who')})` : who,
    bump: calls('bump'),
    view: calls('view'),
  };
  return `let real; ${exportsText(ext, values)}\n${kept.join('\n')}\nreal = require(${real});`;
}

/** The mock as an argument of `load`. */
function mockValue(each, folder) {
  const { n, ext, mock } = each;
  const [plain, some] = [objectText(plainOf(each)), `partial({ who: ${fakes(n).who} })`];
  return {
    plain,
    partial: some,
    auto: 'auto(wrap)',
    nested: ext === 'mjs' ? objectText({ ...fakes(n), default: some }) : `lazy(() => ${some})`,
    redirect: `redirect('./${folder}/other${n}.${ext}')`,
    lazy: `lazy(() => (${plain}))`,
    missing: 'missing()',
    virtual: `virtual(${plain})`,
  }[mock];
}

function filesOf(graph, folder, isEdited) {
  const files = {};
  for (const each of graph.modules) {
    const { n, ext, mock, failure } = each;
    const specifierOf = ({ to, query }) => {
      const target = graph.modules[to];
      const isMocked = isEdited && target.mock && (graph.deep || n === 0);
      return `./m${to}${isMocked ? `.mock${query ? 'q' : ''}` : ''}.${target.ext}${query ? '?q' : ''}`.replace(
        isMocked && target.mock === 'redirect' ? /m\d.*/ : /^$/,
        `other${to}.${target.ext}`,
      );
    };
    if (failure !== 'absent') {
      files[`${folder}/m${n}.${ext}`] = moduleText(
        each,
        specifierOf,
        isEdited ? graph.replaced : [],
      );
    }
    if (mock === 'redirect') files[`${folder}/other${n}.${ext}`] = exportsText(ext, plainOf(each));
    else if (isEdited && mock && mock !== 'missing') {
      files[`${folder}/m${n}.mock.${ext}`] = mockText(each, '');
      files[`${folder}/m${n}.mockq.${ext}`] = mockText(each, '?q');
    }
  }
  return files;
}

const HELPERS = `process.on('unhandledRejection', () => {});
globalThis.attempt = (read) => { try { return read() ?? 'unset'; } catch { return 'unset'; } };
globalThis.wrap = (real) => (...args) => { const result = real(...args); return typeof result === 'string' ? 'auto ' + result : result; };
const failure = (error) => (/NOT_FOUND/.test(error.code) || /^thrown$|to an errored module$/.test(error.message) ? 'failed' : error.stack);
globalThis.look = async (get, depth, bumps, isLive = true) => {
  let m; try { [m] = await get(); } catch (error) { return failure(error); }
  if (bumps) attempt(() => m.bump());
  const own = Object.keys(m).filter((name) => name.startsWith('own')).sort().map((name) => [name, attempt(() => m[name]?.call?.() ?? m[name])]);
  return [attempt(() => m.who()), m.id ?? 'unset', own, bumps && isLive && m.count, depth > 0 && (await m.view?.(depth - 1, bumps))];
};
const see = (get, bumps) => look(async () => [await get()], 3, bumps);
const whole = async (file) => (file.endsWith('cjs') ? globalThis.requireWhole?.(file) ?? (await import(file)).default : import(file));
const results = [];`;

const PRINT = 'console.log(JSON.stringify(results));';

/**
 * A project with `loaded.mjs` and `plain.mjs`, which must print the same. For a runner, `adapt` takes
 * out of a graph what that runner cannot load, and `frame` makes a test of a program.
 */
export function graphProject(
  seed,
  count,
  { canRequireCopies = false, adapt = () => {}, frame = (body) => `${body}\n${PRINT}` },
) {
  const graphs = fc
    .sample(drawn, { seed, numRuns: count, unbiased: true })
    .map((each) => settle(each, canRequireCopies));
  graphs.forEach(adapt);
  const files = {};
  const [loaded, plain] = [[], []];
  graphs.forEach((graph, g) => {
    const { modules, deep, fresh, replaced } = graph;
    const root = `m0.${modules[0].ext}`;
    Object.assign(files, filesOf(graph, `g${g}`, false), filesOf(graph, `g${g}-edited`, true));
    const preloads = modules
      .filter(({ preloaded }) => preloaded)
      .map(({ n, ext }) => `await import('./g${g}/m${n}.${ext}').catch(() => {});`);
    // What a fresh tree must not see.
    if (fresh) preloads.push(`await see(() => whole('./g${g}/${root}'), true);`);
    const mocks = modules
      .filter(({ mock }) => mock)
      .map((each) => `'./m${each.n}.${each.ext}': ${mockValue(each, `g${g}`)}`);
    const replace = objectText(
      Object.fromEntries(replaced.map((name) => [name, REPLACEMENTS[name]])),
    );
    const options = `{ deep: ${deep}, fresh: ${fresh}, allowUnused: true, replace: ${replace}, mocks: { ${mocks} } }`;
    const step = (copy) =>
      `${preloads.join(' ')}\nresults.push([await see(() => ${copy}, true), await see(() => whole('./g${g}/${root}'), false)]);`;
    loaded.push(step(`load('./g${g}/${root}', ${options})`));
    plain.push(step(`whole('./g${g}-edited/${root}')`));
  });
  const program = (steps) => frame(`${HELPERS}\n${steps.join('\n')}`);
  files['plain.mjs'] = program(plain);
  files['loaded.mjs'] =
    `import { auto, lazy, load, missing, partial, redirect, virtual } from 'expropriate';\n${program(loaded)}`;
  return { graphs, files };
}

/** `seen` and `plain` are what the two programs gave. */
export function assertSameResults(graphs, seen, plain) {
  const mocked = plain.filter(([first]) => JSON.stringify(first).includes('fake'));
  assert.ok(mocked.length > graphs.length / 4, 'the mocks have an effect');
  graphs.forEach((graph, g) => {
    const report = `graph ${g}: ${JSON.stringify(graph)}\nload:  ${JSON.stringify(seen[g])}\nplain: ${JSON.stringify(plain[g])}`;
    assert.deepEqual(seen[g], plain[g], report);
  });
}
