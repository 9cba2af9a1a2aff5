// Writes the suite to a temporary project, as one set-up needs it.
import fs from 'node:fs';
import { join } from 'node:path';
import { readOutline } from '../../../dist/transform';
import { dialectOf } from '../../../src/transform/dialect';
import { createProject, installCopy } from '../../support/project';
import { foldersOf, IMPORTS, PROJECT_FILES, WORKSPACE } from './folders';
import { PACKAGES } from './packages';
import { toCommonJs, withLateRequires } from './to-commonjs';

const SUITE = join(__dirname, '..');
const read = (name) => fs.readFileSync(join(SUITE, name), 'utf8');

const filesIn = (folder) =>
  fs
    .readdirSync(join(SUITE, folder), { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => `${folder}/${name}`);

function fixturesOf(group) {
  const folder = `behaviours/${group}/fixtures`;
  return fs.existsSync(join(SUITE, folder)) ? filesIn(folder) : [];
}

export const makesCopies = ({ host, launch }) =>
  !['bundle', 'bun', 'angular'].includes(host) && !launch;

function groupsOfCopies(setUp) {
  if (!makesCopies(setUp)) return [];
  const ofFormat = setUp.type === 'module' ? ['copies-esm'] : [];
  return [
    'copies',
    ...ofFormat,
    ...(['node', 'deno'].includes(setUp.host) ? [] : ['runner-copies']),
  ];
}

/** The folders of behaviours that a set-up runs. Those of its host come last, as they reset modules. */
export function groupsOf(setUp) {
  const { sources, groups = [] } = setUp;
  const ofSources = { esm: ['esm'], commonjs: ['commonjs'], typescript: ['esm', 'typescript'] };
  return ['every-format', ...ofSources[sources], ...groupsOfCopies(setUp), ...groups];
}

/** The files that have the text of `summed-whole.js`. See behaviours/copies/summed.js. */
const SUMMED = ['with-shared', 'copies-alone'].map(
  (name) => `behaviours/copies/fixtures/summed-${name}.js`,
);
const MEASURED = /\/(?:untouched|summed)\.js$/;

/** The fixtures of copies run only by way of a behaviour. */
const isRunAsItIs = (fixture) => !fixture.includes('/copies');

const importsOf = (files) =>
  files.map((file) => `import './${file.replace('behaviours/', '')}';\n`).join('');

/** A bundler would drop the exports that nothing uses. */
function usesOfEveryExport(files) {
  const lines = files.map((file, index) => {
    const { exports } = readOutline({ file, code: read(file), dialect: dialectOf(file) });
    const uses = exports.map((name) => `m${index}.${name}`);
    return `import * as m${index} from './${file.replace('behaviours/', '')}';\nglobalThis.kept = [${uses}];\n`;
  });
  return importsOf(files) + lines.join('');
}

/** The fixtures are valid TypeScript as they are, so only their names and specifiers change. */
const asTypeScript = (text) => text.replace(/(?<=['"][.@][^'"\n]*)\.js(?=['"?])/g, '.ts');

function inLanguage({ sources }, name, text) {
  if (name.includes('/node_modules/')) return [name, text];
  if (!name.endsWith('.js')) return [name, sources === 'typescript' ? asTypeScript(text) : text];
  if (sources === 'commonjs') {
    return [name, toCommonJs(name.includes('/fixtures/') ? withLateRequires(text) : text)];
  }
  if (sources === 'typescript') return [name.replace(/js$/, 'ts'), asTypeScript(text)];
  return [name, text];
}

const importsField = (setUp) =>
  JSON.parse(inLanguage(setUp, 'package.json', JSON.stringify(IMPORTS))[1]);

/** What behaviours/set-up.js says in this set-up. */
const factsOf = ({ host, type, sources, config, byVariable }) => `const host = '${host}';
const isEsm = ${type === 'module'};
const sources = '${sources}';
const seesRequiredFiles = ${host !== 'vitest' || !(byVariable || config?.pool?.startsWith('vm'))};
export { host, isEsm, seesRequiredFiles, sources };`;

/**
 * With `untouchedOnly`, every fixture is loaded and only the behaviours that use no API run.
 * `generated` are more files, among which `behaviours/chosen.js` says what runs.
 */
export function layOut(setUp, { untouchedOnly = false, generated = {} } = {}) {
  const groups = groupsOf(setUp);
  const behaviours = groups.flatMap((group) => filesIn(`behaviours/${group}`));
  const fixtures = groups.flatMap(fixturesOf);
  const chosen = untouchedOnly
    ? [...fixtures.filter(isRunAsItIs), ...behaviours.filter((file) => MEASURED.test(file))]
    : behaviours;

  const runsAll = !untouchedOnly && !('behaviours/chosen.js' in generated);
  const hasFolders = runsAll && makesCopies(setUp);

  const adapter = `adapters/${setUp.adapter}.js`;
  const names = [
    ...filesIn('behaviours'),
    ...behaviours,
    ...fixtures,
    'adapters/spies.js',
    adapter,
  ];
  const texts = [
    ...names.map((name) => [name, read(name)]),
    ...(hasFolders ? foldersOf(groups, behaviours.map(read)) : []),
    ['behaviours/set-up.js', factsOf(setUp)],
    ...SUMMED.map((name) => [name, read('behaviours/copies/fixtures/summed-whole.js')]),
    [
      'behaviours/chosen.js',
      (untouchedOnly && setUp.host === 'angular' ? usesOfEveryExport : importsOf)(chosen),
    ],
    ...Object.entries<string>(generated),
  ];
  const sources = texts.map(([name, text]) => inLanguage(setUp, name, text));
  const configs = (setUp.configs ?? []).map((name) => [name, read(`configs/${name}`)]);

  const [entry] = inLanguage(setUp, adapter, '');
  const project = createProject(
    {
      ...Object.fromEntries([...sources, ...configs]),
      'package.json': {
        type: setUp.type,
        imports: importsField(setUp),
        expropriate: { exclude: ['**/excluded-*', 'out'] },
      },
      ...(hasFolders && PROJECT_FILES),
      'set-up.json': { adapter: entry, config: setUp.config, launchOptions: setUp.launch?.() },
      ...PACKAGES,
      ...setUp.files,
    },
    ['sinon', ...(setUp.packages ?? [])],
  );
  for (const [name, folder] of Object.entries(setUp.links ?? {})) {
    project.link(`node_modules/${name}`, folder);
  }
  if (hasFolders) project.link('node_modules/workspace', project.at(WORKSPACE));
  installCopy(project);
  return { ...project, entry };
}
