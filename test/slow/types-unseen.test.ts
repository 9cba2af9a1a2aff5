// A project's other tools, with their usual settings, say the same after `expropriate types` as before.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { bin, CLI, createProject, OFF, TOOL_NODE } from '../support/project';

const SOURCES = {
  'src/price.ts': `const round = (n: number) => Math.round(n);\nexport const price = () => round(9.9);\n`,
  'src/rate.js': `const RATE = 2;\nexports.rate = () => RATE;\n`,
  // It emits, and so does not include the folder.
  'tsconfig.json': {
    compilerOptions: { strict: true, allowJs: true, types: [] },
    include: ['src'],
  },
};

const COVERAGE = ['--coverage', '--passWithNoTests'];
const jestWith = (coverageProvider) => ({
  packages: ['@babel/preset-typescript'],
  files: {
    'a.test.js': `test('a', () => void require('./src/rate.js').rate());`,
    'jest.config.json': {
      cacheDirectory: '<rootDir>/node_modules/.jest',
      collectCoverageFrom: ['**/*.{js,ts}'],
      coverageProvider,
      coverageReporters: ['text'],
      transform: { '\\.[jt]s$': ['babel-jest', { presets: ['@babel/preset-typescript'] }] },
    },
  },
  args: [bin('jest'), '--runInBand', ...COVERAGE],
});

const TOOLS = {
  'ESLint, with types': {
    packages: ['typescript-eslint'],
    files: {
      'eslint.config.mjs': `import ts from 'typescript-eslint';
        const languageOptions = { parserOptions: { projectService: true } };
        export default [{ ignores: ['*.mjs', 'src/*.js'] }, ...ts.configs.strictTypeChecked, { languageOptions }];`,
    },
    args: [bin('eslint'), '--max-warnings=0'],
  },
  'ESLint, with types for *.ts alone': {
    packages: ['typescript-eslint'],
    files: {
      'eslint.config.mjs': `import ts from 'typescript-eslint';
        const withTypes = { files: ['**/*.{ts,tsx}'], languageOptions: { parserOptions: { projectService: true } } };
        export default [{ ignores: ['*.mjs', 'src/*.js'] }, ...ts.configs.recommendedTypeChecked, withTypes];`,
    },
    args: [bin('eslint'), '--max-warnings=0'],
  },
  'ESLint, with a project for *.ts alone': {
    packages: ['typescript-eslint'],
    files: {
      'tsconfig.json': { ...SOURCES['tsconfig.json'], include: ['src', '.expropriate/**/*'] },
      'eslint.config.mjs': `import ts from 'typescript-eslint';
        const withTypes = { files: ['**/*.ts'], languageOptions: { parserOptions: { project: './tsconfig.json' } } };
        export default [{ ignores: ['*.mjs', 'src/*.js'] }, ...ts.configs.recommendedTypeChecked, withTypes];`,
    },
    args: [bin('eslint'), '--max-warnings=0'],
  },
  'ESLint, without types': {
    packages: ['typescript-eslint'],
    files: {
      'eslint.config.mjs': `import ts from 'typescript-eslint'; export default ts.configs.strict;`,
    },
    args: [bin('eslint'), '--max-warnings=0'],
  },
  'a reader of strict JSON': {
    args: [
      '-e',
      `for (const file of fs.globSync('{.,.expropriate}/*.json')) JSON.parse(fs.readFileSync(file))`,
    ],
  },
  Prettier: {
    files: {
      '.prettierignore': '/*.json\n/src',
      '.prettierrc.json': { bracketSpacing: false, endOfLine: 'crlf', printWidth: 40 },
    },
    args: [bin('prettier'), '--check', '.'],
  },
  "Jest's coverage by Babel": jestWith('babel'),
  "Jest's coverage by V8": jestWith('v8'),
  "Vitest's coverage": {
    packages: ['vitest', '@vitest/coverage-v8'],
    args: [
      bin('vitest'),
      'run',
      ...COVERAGE,
      '--coverage.include=**/*.{js,ts}',
      '--coverage.reporter=text',
    ],
  },
  c8: { args: [bin('c8'), '--all', TOOL_NODE, 'src/rate.js'] },
  nyc: { args: [bin('nyc'), '--all', TOOL_NODE, 'src/rate.js'] },
};

for (const [name, { files, packages, args }] of Object.entries(TOOLS)) {
  test(`${name} passes over the generated types`, () => {
    const project = createProject({ ...SOURCES, ...files }, packages);
    // The rows of a coverage table. A linter or a formatter has only to succeed.
    const figures = () => project.pass(args, OFF, { node: TOOL_NODE }).stdout.match(/.*\|.*/g);
    const before = figures();

    project.pass([CLI, 'types'], OFF);
    assert.ok(fs.existsSync(project.at('.expropriate')));
    assert.deepEqual(figures(), before);
  });
}

test('a linter that is given a list of tsconfigs fails on the entry, if none of them includes it', () => {
  const config = `import ts from 'typescript-eslint';
    const languageOptions = { parserOptions: { project: ['./tsconfig.json'] } };
    export default [ts.configs.base, { files: ['**/*.cts'], languageOptions }];`;
  const project = createProject({ ...SOURCES, 'eslint.config.mjs': config }, ['typescript-eslint']);
  project.pass([CLI, 'types'], OFF);

  const { stdout } = project.run([bin('eslint'), '.expropriate'], OFF, { node: TOOL_NODE });
  assert.match(stdout, /expropriate\.d\.cts[^]*not found in any of the provided project/);
});
