// What a run of the suite must give. A behaviour passes in every set-up, but for these exceptions.
import { node } from '../support/project';

const isIn =
  (...hosts) =>
  ({ host }) =>
    hosts.includes(host);

const isInVitesRunner = ({ host, launch }) => host === 'vitest' && !launch;

/** The exact version of a pinned set-up. Any other has the newest of its major. */
const isBefore = (tool, limit) => (setUp) =>
  setUp.versions?.[tool]?.localeCompare(limit, 'en', { numeric: true }) < 0;

const isInEsModeBefore = (limit) => (setUp) =>
  setUp.name === 'Jest 29, ESM mode' || isBefore('jest', limit)(setUp);

/** One that `isRare` does not change the README's table. */
export const EXCEPTIONS = [
  {
    behaviour: /^(?:load|mock): /,
    where: (setUp) => setUp.host === 'bundle' || Boolean(setUp.launch),
    code: 'NEEDS_NODE_LOADER',
    message: /^(?:load|mock)\(\).*bundle or in browser mode.*replaceImports.*vi\.mock/,
    reason: 'A page has no way to run a module again with other imports.',
  },
  {
    behaviour: /^(?:load|mock): /,
    where: isIn('bun', 'angular'),
    code: 'NEEDS_NODE_LOADER',
    message: /^(?:load|mock)\(\).*(?:Bun|Angular).*replaceImports/,
    reason: "Nor has Bun, and Angular's tests are bundles.",
  },
  {
    behaviour: /^replaceImports: it needs no mark/,
    where: (setUp) => isIn('node', 'bundle')(setUp) && setUp.sources !== 'commonjs',
    code: 'READ_ONLY',
    message: /@expropriate intrusive.*load\(/,
    reason: 'An ES import is writable only if its uses are rewritten, which a file must ask for.',
  },
  {
    behaviour: /^require: .* inside a function, with no mark/,
    where: (setUp) => isIn('node')(setUp) && setUp.sources === 'commonjs',
    code: 'READ_ONLY',
    message: /@expropriate intrusive/,
    reason: 'The same holds for a call of require.',
  },
  {
    behaviour: /^naming: a specifier may be one of the runner's aliases/,
    where: (setUp) => isIn('node')(setUp) && setUp.adapter === 'vitest',
    code: 'UNRESOLVED',
    message: /does not resolve/,
    reason: "With Node's loader, Vitest's own imports know no alias either.",
  },
  {
    behaviour: /^instances: a specifier with a query names that instance/,
    where: ({ groups }) => groups?.includes('jest-esm'),
    code: 'AMBIGUOUS',
    message: /Pass the namespace/,
    reason: 'Jest gives the transformer no query, so all instances of a file have one id.',
  },
  {
    behaviour: /^instances: one with a query does not take the place/,
    where: isInEsModeBefore('30.5'),
    code: 'AMBIGUOUS',
    message: /Pass the namespace/,
    reason: 'Before Jest 30.5 not even import.meta.url has the query.',
  },
  {
    behaviour: /^instances: after resetModules, a write by specifier reaches the next import/,
    where: (setUp) => isIn('vitest')(setUp) && !setUp.launch,
    code: 'OUT_OF_REACH',
    message: /new instance/,
    reason: 'That instance has not run yet. In a browser, Vitest resets nothing.',
  },
  {
    behaviour: /^instances: a write by specifier reaches the import of an automocked module/,
    where: (setUp) => isIn('vitest')(setUp) && setUp.groups.includes('vitest'),
    code: 'OUT_OF_REACH',
    message: /mock|has run/,
    reason: 'An automock never calls the real module.',
  },
  {
    behaviour: /^instances: a write by specifier reaches a module behind spies/,
    where: ({ launch, groups }) => launch && groups.includes('vitest'),
    code: 'OUT_OF_REACH',
    message: /no such module has run/,
    reason: 'In a browser, Vitest runs the module behind a mock under a URL of its own.',
  },
  {
    behaviour: /^load: a required copy of an ES module/,
    where: ({ groups }) => groups?.includes('copies-node') && !node.soundSyncHooks,
    code: 'CANNOT_COPY',
    message: /require\(\)/,
    isRare: true,
    reason: 'That takes the synchronous hooks of a later Node.',
  },
  {
    behaviour: /^load: a script with a shebang and no extension/,
    where: ({ host, type }) => host === 'jest' && type === 'module',
    code: 'fails',
    message: /import\.meta/,
    isRare: true,
    reason: 'Jest runs a file with no extension as CommonJS, whatever the type of its package.',
  },
  {
    behaviour:
      /^load: (?:mocks hold for what a copy loads|a copy in intrusive mode|#subpaths|a copy gets the half)/,
    where: ({ name }) => name === 'Jest 30, CommonJS',
    code: 'fails',
    message: /without --experimental-vm-modules/,
    isRare: true,
    reason: 'Outside its ESM mode, Jest runs no import() that a compiler has left as it is.',
  },
  {
    behaviour:
      /^load: (?:virtual and missing hold for a package|a helper is refused for a module that)/,
    where: ({ host, config }) => host === 'vitest' && config?.environment === 'jsdom',
    code: 'fails',
    message: /Failed to resolve import/,
    isRare: true,
    reason: 'With a DOM, Vite refuses to compile a file that has an import which does not resolve.',
  },
  {
    behaviour: /^load: partial replaces a name on the default of a required ES module/,
    where: (setUp) =>
      isInEsModeBefore('30.4')(setUp) ||
      (isBefore('vitest', '5')(setUp) && setUp.config.pool === 'vmThreads'),
    code: 'fails',
    message: /Must use import to load ES Module|Unexpected token 'export'/,
    isRare: true,
    reason: 'These loaders cannot require an ES module, and partial needs the real one.',
  },
  {
    behaviour:
      /^load: (?:#subpaths|a copy gets the half|a key covers the file that require is given)|^instances: after isolateModulesAsync/,
    where: isBefore('jest', '29.4'),
    code: /UNRESOLVED|fails/,
    message: /'#\w+'|isolateModulesAsync is not a function/,
    isRare: true,
    reason: 'That Jest knows no #subpath, and has no such method.',
  },
  {
    behaviour: /^load: mocks hold for what a copy loads later/,
    where: isBefore('vite', '5.1'),
    code: 'fails',
    message: /MODULE_NOT_FOUND/,
    isRare: true,
    reason: "That Vite's error for an absent module has no code.",
  },
  {
    behaviour: /^load: the export 'module.exports' of mocked CommonJS/,
    where: isBefore('vite', '5.1'),
    code: 'fails',
    message: /undefined/,
    isRare: true,
    reason: 'That Vite cannot compile a name in quotes.',
  },
  {
    behaviour: /^load: partial keeps the methods of an imported instance/,
    where: ({ versions }) => versions?.jest === '30.4.0',
    code: 'fails',
    message: /reading 'constructor'/,
    isRare: true,
    reason: "That Jest gives the test's own import of compiled CommonJS no default.",
  },
  {
    behaviour: /^load: a copy keeps the fragment of its URL/,
    where: isInVitesRunner,
    code: 'fails',
    message: /does not match/,
    isRare: true,
    reason: "Nor has the import.meta.url of Vitest's own instance.",
  },
  {
    behaviour: /^load: deep follows a computed require of a package/,
    where: ({ config }) => config?.pool?.startsWith('vm'),
    code: 'UNUSED_MOCK',
    message: /node:os/,
    isRare: true,
    reason: 'The loader of a vm pool keeps no list of what a module has required.',
  },
  {
    behaviour: /^load: mocks hold, directly and deep, for a direct eval/,
    where: isInVitesRunner,
    code: 'fails',
    message: /dynamic import callback/i,
    isRare: true,
    reason: 'No module that Vitest runs can make an import() in eval.',
  },
  {
    behaviour: /^load: deep refuses a project file that does not parse/,
    where: (setUp) => isInVitesRunner(setUp) || setUp.name === 'Playwright Test, ESM',
    code: 'fails',
    message: /not CANNOT_COPY: .*(?:Pars|Syntax|Expected)/is,
    isRare: true,
    reason: "The host's compiler reports the syntax error itself.",
  },
  {
    behaviour: /^load: a copy of CommonJS shows the real file/,
    where: isIn('deno'),
    code: 'fails',
    message: /is not .*file:/,
    isRare: true,
    reason: 'A stack names the copy by its path, and the shared instance by its URL.',
  },
  {
    behaviour: /^load: (?:a copy of an ES module shows the real file|replace moves no line)/,
    where: ({ name }) => name === 'Deno, ESM' || name === 'Playwright Test, ESM',
    code: 'fails',
    message: /\?expropriate=/,
    isRare: true,
    reason: "Their stacks go by a module's URL and not by its name, and a copy's has a query.",
  },
  {
    behaviour: /^load: replace moves no line/,
    where: ({ name }) => name === 'Playwright Test, CommonJS',
    code: 'fails',
    message: /script\.ts:\d+/,
    isRare: true,
    reason: 'Playwright keeps the source maps itself, and has none for the columns of such a copy.',
  },
  {
    behaviour: /^load: mocks hold for what a copy loads later/,
    where: ({ name }) => name === 'Jest 30, ts-jest',
    code: 'fails',
    message: /"default".* is not /,
    isRare: true,
    reason: 'For each import() of what is not marked as an ES module, tsc makes another namespace.',
  },
  {
    behaviour: /^load: a script with a shebang and no extension/,
    where: ({ host, type }) => host === 'deno' && type === 'module',
    code: 'CANNOT_COPY',
    message: /not a JavaScript or TypeScript file/,
    isRare: true,
    reason: "Deno's hooks give no format, and with no extension nothing tells it.",
  },
  {
    behaviour: /^load: (?:JSON can be mocked|fresh shares packages alone)/,
    where: ({ host, type }) => host === 'deno' && type === 'module',
    code: 'fails',
    message: /Deno lets no module stand for an import of type 'json'/,
    isRare: true,
    reason: 'In Deno, neither a mock nor a copy can stand for an import of JSON.',
  },
  {
    behaviour: /^load: promisify of a spy calls through to the real program/,
    where: isIn('deno'),
    code: 'fails',
    message: /--allow-run/,
    isRare: true,
    reason: 'The suite gives Deno only the permissions that expropriate needs.',
  },
];

/**
 * The figures that are not the same off and on. The limits page lists each. With no `figure`, the
 * file's whole row differs. With `warning`, the run must say so.
 */
export const COVERAGE_EXCEPTIONS = [
  {
    where: ({ name }) => name === 'tsx, CommonJS',
    file: /colliding-barrel/,
    figure: 'branches',
    reason:
      "Reporters count the branches of esbuild's helper, which we change to settle the collision.",
  },
  {
    where: isIn('bun'),
    file: /./,
    figure: 'lines',
    warning: /one more covered line in each file/,
    reason: 'Bun counts the tail. The uncovered lines are compared.',
  },
  {
    where: isIn('bun'),
    file: /\/(?:globals|intrusive-lazy-require|wrapper-umd)\./,
    figure: 'functions',
    reason: 'In intrusive mode, a global or a call of require is read through a function.',
  },
  {
    where: isIn('bun'),
    file: /\/exports\./,
    figure: 'uncovered',
    reason: 'Without us, Bun inlines a constant, and drops the line that holds only its name.',
  },
  {
    where: isIn('deno'),
    file: /\/(?:default-intrusive|live-importer|globals|inner-tags|intrusive-importer|members)\./,
    warning: /members\.js: .* left out of the coverage report/,
    reason: 'Deno reads its figures against the file on disk, and their marks move characters.',
  },
  {
    where: isIn('deno'),
    file: /summed-(?!whole)/,
    warning: /summed-copies-alone\.js: .* left out of the coverage report/,
    reason: 'So does the option replace, in one copy of each.',
  },
  {
    where: ({ host, runner }) => host === 'angular' && runner === 'Vitest',
    file: /\/(?:hiding-barrel|inner-tags|(?:intrusive-)?tagged|marked-(?:all|false)|mistaken-marks|spellings|twin-.|unmarked|unpublishable)\./,
    warning: /drops the code that nothing uses/,
    reason: 'They have private names that nothing uses, which the bundler drops without us.',
  },
  {
    where: ({ host, runner }) => host === 'angular' && runner === 'Vitest',
    file: /\/(?:default-object|excluded-[\w-]+|marked-none)\./,
    reason:
      'Vitest counts the getters of a namespace that the bundler keeps, unless the module is ours.',
  },
];

/** What the fixtures of each folder warn of, in a warm run as in a cold one. */
export const WARNINGS = {
  'every-format': [
    "NOT_PUBLISHED unpublishable:3 'then'",
    "NOT_PUBLISHED unpublishable:5 'taken'",
    'STRAY_TAG mistaken-marks:3',
    'STRAY_TAG mistaken-marks:5',
    'TAG_NAME_TAKEN inner-tags:24',
    "TAG_ON_EXPORT unpublishable:1 'shown'",
    "UNKNOWN_MARK mistaken-marks:1 'al'",
    "UNSEEN_WRITE used-while-loading 'connect'",
    "UNSEEN_WRITE used-while-loading 'query'",
  ],
  esm: ["NOT_PUBLISHED hiding-barrel:3 'helper'"],
  commonjs: ["NOT_PUBLISHED whole-frozen:1 'a'", "NOT_PUBLISHED whole-primitive:1 'a'"],
};
