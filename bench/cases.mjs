// What is run, and what is compared. A contender is one command line; a row is a ratio of two.

const ON = { EXPROPRIATE_ENABLE: 'true' };
const HOOK = ['--import', 'expropriate/register'];
const TSX = ['--import', 'tsx'];
const OUR_CACHE = 'node_modules/.cache/expropriate';

const ours = (args, more = {}) => ({ args: [...HOOK, ...args], env: ON, ...more });
const uncached = (args) => ours(args, { options: { cache: false } });
const floor = (name, program) => ({
  args: ['--import', `./node_modules/floors/${name}.cjs`, program],
});
const babel = (more) => ({
  args: ['-r', './babel.cjs', 'rxjs.cjs'],
  env: { BABEL_CACHE_PATH: 'node_modules/.cache/babel' },
  ...more,
});
const copies = (tool, count, ...flags) => ({
  args: ['--expose-gc', '--no-warnings', ...flags, 'copies.mjs', tool, String(count)],
});
const scale = (kind, count) => [
  '--expose-gc',
  'scale.cjs',
  `./${kind}-${count}.cjs`,
  String(count),
];

const importing = (title, program) => ({
  rounds: 15,
  contenders: {
    warm: ours([program]),
    idle: floor('idle', program),
    uncached: uncached([program]),
    parsing: floor('parsing', program),
  },
  rows: [
    {
      title: `import ${title}, warm`,
      against: 'a hook that does nothing',
      of: ['warm', 'idle'],
      must: 1.3,
    },
    {
      title: `import ${title}, cache off`,
      against: 'a hook that only parses',
      of: ['uncached', 'parsing'],
      must: 1.5,
    },
  ],
});

const scaling = (kind, small, large, contender, page) => ({
  rounds: 11,
  contenders: {
    small: contender(scale(kind, small)),
    smallPlain: { args: scale(kind, small) },
    large: contender(scale(kind, large)),
    largePlain: { args: scale(kind, large) },
  },
  rows: ['ms', 'kb'].map((unit) => ({
    title: `${large.toLocaleString('en')} ${kind}, added ${unit === 'ms' ? 'time' : 'heap'}`,
    against: `${small.toLocaleString('en')} ${kind}`,
    of: ['large', 'small'],
    less: ['largePlain', 'smallPlain'],
    unit,
    must: 11,
    page,
  })),
});

const suite = (title, against, cwd, plain, on, must) => ({
  rounds: 7,
  contenders: { on: { args: on, env: ON, cwd }, off: { args: plain, cwd } },
  rows: [{ title: `${title}, 16 files over 30 modules`, against, of: ['on', 'off'], must }],
});
const ONE_TEST_FILE = 'test/t0.test.js';
const VITEST = ['../node_modules/vitest/vitest.mjs', 'run'];
const JEST = ['../node_modules/jest/bin/jest.js'];

/** The runner's own way runs with the switch off, as it does for those who use it. */
const copiesIn = (runner, cwd, args) => ({
  rounds: 7,
  contenders: {
    ours: { args: [...args, 'ours.test'], env: ON, cwd },
    theirs: { args: [...args, 'theirs.test'], cwd },
  },
  rows: [
    {
      title: `a copy in ${runner}`,
      against: 'reset, mock and import',
      of: ['ours', 'theirs'],
      must: 1,
    },
    {
      title: `the first copy of a test file in ${runner}`,
      against: 'reset, mock and import',
      of: ['ours', 'theirs'],
      figure: 'first',
      page: 'limits',
    },
  ],
});

/** `must` is the highest ratio that the project aims to allow. `page` is where the row is shown. */
export const CASES = {
  instructions: {
    rounds: 3,
    contenders: {
      on: ours([ONE_TEST_FILE], { cwd: 'node-suite', isCounted: true }),
      off: { args: [ONE_TEST_FILE], cwd: 'node-suite', isCounted: true },
    },
    rows: [
      {
        title: 'one test file over 30 modules, in instructions',
        against: 'no hook',
        of: ['on', 'off'],
        unit: 'instructions',
        must: 1.18,
      },
    ],
  },
  nodeTest: suite('node --test', 'no hook', 'node-suite', ['--test'], [...HOOK, '--test'], 1.15),
  vitest: suite('Vitest', 'the switch off', 'vitest-suite', VITEST, VITEST, 1.1),
  jest: suite('Jest', 'the switch off', 'jest-suite', JEST, JEST, 1.1),
  vitestCopies: copiesIn('Vitest', 'vitest-copies', VITEST),
  jestCopies: copiesIn('Jest', 'jest-copies', JEST),
  jestEsmCopies: copiesIn("Jest's ESM mode", 'jest-esm-copies', [
    '--experimental-vm-modules',
    ...JEST,
  ]),
  deep: {
    rounds: 11,
    contenders: {
      ours: ours(['deep.mjs', 'load']),
      esmock: { args: ['--no-warnings', 'deep.mjs', 'esmock'] },
    },
    rows: [
      {
        title: "five deep loads of lodash-es's array.js",
        against: 'esmock',
        of: ['ours', 'esmock'],
        must: 0.7,
      },
    ],
  },
  first: {
    rounds: 15,
    contenders: {
      ours: ours([...copies('load', 400).args, 'first']),
      esmock: { args: [...copies('esmock', 400).args, 'first'] },
    },
    rows: [
      {
        title: 'an ESM copy, among the first 400',
        against: 'esmock',
        of: ['ours', 'esmock'],
        must: 1,
      },
    ],
  },
  lodash: importing('lodash-es', 'lodash.mjs'),
  rxjs: importing('rxjs', 'rxjs.cjs'),
  babel: {
    rounds: 11,
    contenders: {
      cold: ours(['rxjs.cjs'], { clear: OUR_CACHE }),
      warm: ours(['rxjs.cjs']),
      babelCold: babel({ clear: 'node_modules/.cache/babel' }),
      babelWarm: babel(),
    },
    rows: [
      {
        title: 'import rxjs, warm',
        against: 'babel-plugin-rewire, warm',
        of: ['warm', 'babelWarm'],
        must: 1 / 2.5,
      },
      {
        title: 'import rxjs, cold',
        against: 'babel-plugin-rewire, cold',
        of: ['cold', 'babelCold'],
        must: 1 / 2.5,
      },
    ],
  },
  typescript: {
    rounds: 15,
    contenders: {
      cold: { args: [...TSX, ...HOOK, 'rxjs-typescript.cjs'], env: ON, clear: OUR_CACHE },
      plain: { args: [...TSX, 'rxjs-typescript.cjs'] },
    },
    rows: [
      {
        title: "import rxjs's TypeScript, cold",
        against: 'tsx alone, warm',
        of: ['cold', 'plain'],
        must: 5,
      },
    ],
  },
  off: {
    rounds: 61,
    contenders: {
      plain: { args: ['empty.cjs'] },
      required: { args: ['--require', 'expropriate/register', 'empty.cjs'] },
      imported: { args: [...HOOK, 'empty.cjs'] },
      importedBlank: { args: ['--import', './node_modules/floors/idle-hooks.cjs', 'empty.cjs'] },
    },
    rows: [
      {
        title: 'empty program, off, --require',
        against: 'plain Node',
        of: ['required', 'plain'],
        must: 1.05,
      },
      {
        title: 'empty program, off, --import',
        against: 'plain Node',
        of: ['imported', 'plain'],
        must: 1.05,
      },
      {
        title: 'empty program, off, --import',
        against: '--import of a one-line file',
        of: ['imported', 'importedBlank'],
      },
    ],
  },
  commonjs: {
    rounds: 7,
    contenders: {
      ours: ours(copies('loadSync', 1000).args),
      proxyquire: copies('proxyquire', 1000),
      rewire: copies('rewire', 1000),
    },
    rows: [
      { title: 'a CommonJS copy', against: 'proxyquire', of: ['ours', 'proxyquire'], must: 0.9 },
      { title: 'a CommonJS copy', against: 'rewire', of: ['ours', 'rewire'], must: 1 / 20 },
    ],
  },
  esm: {
    rounds: 7,
    contenders: {
      ours: ours(copies('load', 300).args),
      inPlace: ours(copies('replaceImports', 20_000).args),
      esmock: copies('esmock', 300),
      testdouble: copies('testdouble', 300),
      builtin: copies('mock.module', 300, '--experimental-test-module-mocks'),
    },
    rows: [
      { title: 'an ESM copy', against: 'testdouble', of: ['ours', 'testdouble'] },
      { title: 'an ESM copy', against: 'mock.module', of: ['ours', 'builtin'] },
      {
        title: 'an ESM copy, heap kept',
        against: 'esmock',
        of: ['ours', 'esmock'],
        unit: 'kb',
        page: 'limits',
      },
      {
        title: 'replace an import and restore it',
        against: 'an esmock load',
        of: ['inPlace', 'esmock'],
        must: 1 / 100,
      },
    ],
  },
  running: {
    rounds: 9,
    contenders: {
      parse: ours(['parse.mjs']),
      parsePlain: { args: ['parse.mjs'] },
      loop: ours(['constants.mjs']),
      loopPlain: { args: ['constants.mjs'] },
    },
    rows: [
      {
        title: 'acorn parses 9 MB',
        against: 'plain Node',
        of: ['parse', 'parsePlain'],
        must: 1.15,
      },
      {
        title: 'a loop of only constants',
        against: 'plain Node',
        of: ['loop', 'loopPlain'],
        page: 'limits',
      },
    ],
  },
  modules: scaling('modules', 300, 3000, ours),
  bindings: scaling('bindings', 1000, 10_000, uncached, 'limits'),
};
