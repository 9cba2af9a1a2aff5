// Random projects that use a runner's own features. In each, m0 is the root, and one module is to be faked.
import fc from 'fast-check';

const SIZE = 6;
const pick = fc.constantFrom;
const oneIn = (count) => fc.nat(count - 1).map((n) => n === 0);

/** The kinds of the runner's own mock under which the real module runs. */
const RUNS_REAL = ['spy', 'original'];

const drawn = ({ failures = ['syntax'], ...can }) =>
  fc.record({
    modules: fc.array(
      fc.record({
        kind: pick('file', 'file', 'file', ...can.kinds),
        edges: fc.array(fc.record({ to: fc.nat(59), form: pick(...can.forms) }), {
          minLength: 1,
          maxLength: 3,
        }),
        ownMock: pick(...Array(12).fill(''), ...can.ownMocks),
        failure: pick(...Array(21).fill(''), 'throws', 'absent', ...failures),
        extra: pick('', ...can.extras),
        awaits: oneIn(6),
        isPreloaded: oneIn(3),
      }),
      { minLength: SIZE, maxLength: SIZE },
    ),
    faked: fc.integer({ min: 2, max: SIZE - 1 }),
    isPartial: oneIn(3),
    fakesText: oneIn(2),
    overlapping: fc.integer({ min: 1, max: 3 }),
    importedMeanwhile: fc.nat(SIZE - 1),
    resets: oneIn(3),
    requiresRoot: oneIn(3),
  });

function below(modules, start) {
  const found = new Set<number>(modules[start].edges.map(({ to }) => to));
  for (const n of found) for (const { to } of modules[n].edges) found.add(to);
  return [...found];
}

function settle(scene, can, index) {
  const { faked } = scene;
  const modules = scene.modules.map((each, n) => ({
    ...each,
    edges:
      n === SIZE - 1
        ? []
        : each.edges.map((edge) => ({ ...edge, to: n + 1 + (edge.to % (SIZE - 1 - n)) })),
    kind: n === 0 || n === faked || each.ownMock ? 'file' : each.kind,
    ownMock: n === 0 ? '' : each.ownMock,
    failure: n === 0 || (n === faked && each.failure === 'absent') ? '' : each.failure,
    awaits: each.awaits && can.await,
  }));
  const isPartial = scene.isPartial && can.ownMocks.includes('original') && !modules[faked].ownMock;

  modules.forEach(({ ownMock }, n) => {
    // The runner runs such a module to make its mock, and keeps what that has loaded.
    if (!ownMock && !(n === faked && isPartial)) return;
    for (const m of [n, ...below(modules, n)]) modules[m].failure = '';
  });
  for (const each of modules) if (each.failure === 'absent') each.kind = 'file';

  const folder = `s${index}`;
  const canFail = modules.some(({ failure }) => failure);
  return {
    ...scene,
    modules: modules.map((each, n) => ({ ...each, path: pathOf(folder, each, n, can) })),
    folder,
    isPartial,
    canFail,
    fakesText: scene.fakesText && can.extras.includes('text'),
    requiresRoot:
      scene.requiresRoot && can.requireEsm && !canFail && !modules.some(({ awaits }) => awaits),
    mayBeRefused: modules.some(({ ownMock }, n) => RUNS_REAL.includes(ownMock) && n !== faked),
  };
}

/** As a test names it. */
function pathOf(folder, { kind }, n, { extension }) {
  if (kind === 'virtual') return `virtual:${folder}/m${n}`;
  return `./${folder}/m${n}${kind === 'aliased' ? '.aliased' : ''}.${extension}`;
}

export const drawScenes = (seed, count, can) =>
  fc
    .sample(drawn(can), { seed, numRuns: count, unbiased: true })
    .map((scene, index) => settle(scene, can, index));

/** Each gives a statement for the top of the file, and an expression for the dependency. */
const FORMS = {
  named: (from, it) => [`import { report as ${it} } from ${from};`, `({ report: ${it} })`],
  namespace: (from, it) => [`import * as ${it} from ${from};`, it],
  dynamic: (from) => ['', `import(${from})`],
  // Nothing awaits this import, so only `vi.dynamicImportSettled` can.
  floating: (from) => ['', `floating(import(${from}))`],
  require: (from, it) => [`const ${it} = require(${from});`, it],
  'lazy require': (from) => ['', `require(${from})`],
};

/** The same, for what is none of the numbered modules. */
const EXTRAS = {
  '': () => ['', '0'],
  text: (folder) => [
    `import raw from '/${folder}/note.txt?raw'; import url from '/${folder}/note.txt?url';`,
    '[raw, url]',
  ],
  package: () => [`import main, { facts } from 'native';`, '[facts(), main.name]'],
  'manual mock': () => [`const client = require('client');`, 'client.name'],
};

const PACKAGES = {
  'node_modules/native/package.json': { name: 'native', type: 'module', exports: './index.js' },
  'node_modules/native/index.js': `import os from 'node:os'; import compiled from 'compiled'; import * as all from './inner.cjs';
    export const facts = () => [typeof os.arch, typeof compiled.default, typeof all.default.default, typeof module, typeof require, typeof import.meta.env].map((type) => type[0]).join('');
    export default { name: 'native' };`,
  'node_modules/native/inner.cjs': `require('node:os'); exports.__esModule = true; exports.default = () => {};`,
  'node_modules/compiled/package.json': { name: 'compiled' },
  'node_modules/compiled/index.js': `exports.__esModule = true; exports.default = () => {};`,
  'node_modules/client/package.json': { name: 'client' },
  'node_modules/client/index.js': `require('node:os'); exports.name = 'the real client';`,
};

const exporting = (isModule) => (isModule ? 'export const report' : 'exports.report');

function textOf({ folder, modules }, n, { isModule }) {
  const { edges, failure, awaits, extra, kind } = modules[n];
  const prefix = kind === 'virtual' ? `/${folder}/` : './';
  const parts = edges.map(({ to, form }, k) =>
    FORMS[form](`'${modules[to].path.replace(`./${folder}/`, prefix)}'`, `dep${k}`),
  );
  const [extraHead, extraValue] = EXTRAS[extra](folder);
  const looks = parts.map(([, value]) => `await look(() => ${value})`);
  return [
    ...parts.map(([head]) => head),
    extraHead,
    { throws: `throw new Error('thrown');`, syntax: 'const const;' }[failure],
    awaits ? 'await new Promise((resolve) => setTimeout(resolve, 1));' : '',
    `${exporting(isModule)} = async () => ['real ${n}', ${extraValue}, ${looks}];`,
  ].join('\n');
}

export function filesOf(scenes, can) {
  const files = { ...PACKAGES, 'scenes.json': JSON.stringify(scenes) };
  if (can.extras.includes('manual mock')) files['__mocks__/client.js'] = `exports.name = 'manual';`;

  for (const scene of scenes) {
    files[`${scene.folder}/note.txt`] = 'real text';
    scene.modules.forEach(({ kind, failure, ownMock }, n) => {
      const name = `m${n}.${kind === 'virtual' ? 'virtual' : can.extension}`;
      if (failure !== 'absent') files[`${scene.folder}/${name}`] = textOf(scene, n, can);
      if (ownMock !== 'file') return;
      files[`${scene.folder}/__mocks__/${name}`] =
        `${exporting(can.isModule)} = () => 'manual ${n}';`;
    });
  }
  return files;
}
