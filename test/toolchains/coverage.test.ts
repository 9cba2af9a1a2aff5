import assert from 'node:assert/strict';
import { test } from 'node:test';
import { REPORTERS } from '../support/coverage';
import { createProject, HOOK, node, OFF } from '../support/project';
import { FORMATS } from '../support/scenario';
import { TOOLCHAINS } from '../support/typescript';

const source = (head, tail, type = '') => `${head}
const LIMIT${type} = 10;
function small(n${type}) {
  return n + sep.length;
}
function large(n${type}) {
  return n * Date.now();
}
function never() {
  return import('node:os');
}
const pick = (n${type}) => {
  if (n < 0) {
    return never();
  }
  return n < LIMIT ? small(n) : large(n);
};
${tail}
function last() {
  return 0;
}`;

const API = {
  module: `import { expropriate, load } from 'expropriate';`,
  commonjs: `const { expropriate, load } = require('expropriate');`,
};

/** `plain.*` calls both branches on the shared instance, with no hook. The others must report the same. */
function compare({
  name,
  tool,
  format,
  file,
  text,
  ext,
  flags = HOOK,
  plain = [],
  packages,
  files,
  skip,
  only = (row) => row,
  head,
}) {
  test(name, { skip }, () => {
    const start = `${API[format]} ${head}`;
    const project = createProject(
      {
        ...files,
        [file]: text,
        [`plain.${ext}`]: `${start} m.pick(1); m.pick(20);`,
        [`copies.${ext}`]: `${start} load('./${file}', { mocks: { path: { sep: '' } } }).then((copy) => copy.pick(1))
          .then(() => load('./${file}', { globals: { Date: { now: () => 1 } } })).then((copy) => copy.pick(20));`,
        [`handle.${ext}`]: `${start} expropriate(m).last();`,
      },
      packages,
    );
    const measure = (entry, args, env) => REPORTERS[tool](project, args, [`${entry}.${ext}`], env);
    const { rows: expected } = measure('plain', plain, OFF);
    assert.ok(
      expected[0].uncovered.includes(10) && expected[0].uncovered.includes(20),
      JSON.stringify(expected),
    );
    const hooked = measure('plain', flags);
    assert.deepEqual(hooked.rows.map(only), expected.map(only));
    assert.equal(hooked.stderr, '');
    // Which blocks V8 reports depends on each instance's counts, so branches of copies differ as
    // those of two processes do.
    const summed = ({ file, lines, functions, uncovered }) =>
      only({ file, lines, functions, uncovered });
    assert.deepEqual(measure('copies', flags).rows.map(summed), expected.map(summed));
    if (!text.includes('@expropriate none')) {
      assert.ok(!measure('handle', flags).rows[0].uncovered.includes(20));
    }
  });
}

const linesOnly = ({ lines, uncovered }) => ({ lines, uncovered });

for (const { format, file, ext, importing, exporting } of FORMATS) {
  const text = (mark = '') => source(`${importing('sep', 'node:path')} ${mark}`, exporting('pick'));
  const head =
    format === 'module' ? `import * as m from './${file}';` : `const m = require('./${file}');`;
  const base = { format, file, ext, head };
  for (const tool of format === 'module' ? ['c8', 'node'] : ['c8', 'nyc', 'node']) {
    compare({ ...base, name: `${tool}, ${format}`, tool, text: text() });
    compare({
      ...base,
      name: `${tool}, ${format}, marked all`,
      tool,
      text: text('/* @expropriate all */'),
    });
    compare({
      ...base,
      name: `${tool}, ${format}, marked none`,
      tool,
      text: text('/* @expropriate none */'),
    });
  }
  const intrusive = text('/* @expropriate intrusive */');
  compare({
    ...base,
    name: `c8, ${format}, intrusive`,
    tool: 'c8',
    text: intrusive,
    only: linesOnly,
  });

  test(`node, ${format}, intrusive: a reporter in the same process gets a warning`, () => {
    const project = createProject({ [file]: intrusive, [`plain.${ext}`]: `${head} m.pick(1);` });
    assert.match(
      project.pass([...HOOK, '--experimental-test-coverage', `plain.${ext}`]).stderr,
      /INEXACT_COVERAGE.*m\..js.*use c8/,
    );
  });
}

// V8 counts what follows such a statement as a block, and only with the hook does anything follow.
for (const [name, file, last] of [
  ['exits', 'm.cjs', 'if (main) {\n  process.exit(main());\n}\n// The end.\n'],
  ['exits before a function', 'm.mjs', 'if (main) process.exit(0);\nexport function late() {}\n'],
  ['throws', 'm.cjs', 'if (main) throw main();\n'],
  ['exits in a try', 'm.cjs', 'try {\n  process.exit(0);\n} catch {\n  main();\n}\n'],
  ['awaits a rejection', 'm.mjs', 'await Promise.reject(main());\n'],
  ['awaits a rejection before a comment', 'm.mjs', 'await Promise.reject(main());\n// The end.\n'],
]) {
  for (const tool of ['node', 'c8']) {
    test(`${tool}, a last statement that ${name}`, () => {
      const project = createProject({
        [file]: `const main = () => 0;\n${last}`,
        'run.cjs': `require('node:child_process').spawnSync(process.execPath, ['${file}']);`,
      });
      const { rows } = REPORTERS[tool](project, [], ['run.cjs'], OFF);
      const hooked = {
        NODE_OPTIONS: `--require ${project.at('node_modules/expropriate/register.cjs')}`,
      };
      assert.deepEqual(REPORTERS[tool](project, [], ['run.cjs'], hooked).rows, rows);
    });
  }
}

test('c8, a top-level return', () => {
  const text = source(
    `const { sep } = require('node:path'); if (!sep) return;`,
    'exports.pick = pick;',
  );
  const project = createProject({ 'm.cjs': text, 'plain.cjs': `require('./m.cjs').pick(1);` });
  const measure = (flags, env) =>
    REPORTERS.c8(project, flags, ['plain.cjs'], env).rows.map(linesOnly);
  assert.deepEqual(measure(HOOK), measure([], OFF));
});

const TYPED = source(`import { sep } from 'node:path';`, 'export { pick };', ': number');
for (const { name, flags, plain, type, packages, files, skip, strips } of TOOLCHAINS.filter(
  ({ name }) => /after us|stripping/.test(name),
)) {
  for (const tool of name.startsWith('ts-node')
    ? ['c8', 'nyc']
    : name.startsWith('@babel')
      ? ['c8']
      : ['c8', 'node']) {
    const maps = tool === 'node' && !strips ? ['--enable-source-maps'] : [];
    compare({
      name: `${tool}, ${name}`,
      tool,
      format: 'module',
      file: 'm.ts',
      ext: 'ts',
      text: TYPED,
      head: `import * as m from './m.ts';`,
      flags: [...maps, ...flags],
      plain: [...maps, ...plain],
      packages,
      files: { ...files, 'package.json': { type } },
      skip:
        skip ||
        (maps.length > 0 &&
          !node.reporterMapsTruly &&
          "this Node's reporter misreads source maps, with or without the hook"),
    });
  }
}

compare({
  name: "c8, Node's type stripping, CommonJS",
  tool: 'c8',
  format: 'commonjs',
  file: 'm.ts',
  ext: 'cjs',
  text: source(`const { sep } = require('node:path');`, 'exports.pick = pick;', ': number'),
  head: `const m = require('./m.ts');`,
  skip: !node.stripsTypes && 'this Node does not strip types',
});

test('a copy is summed with an instance that held a mock which is undone', () => {
  const project = createProject({
    'm.mjs': source(`import { sep } from 'node:path';`, 'export { pick };'),
    'plain.mjs': `import { pick } from './m.mjs'; pick(1); pick(20);`,
    'undone.mjs': `import { load, mock } from 'expropriate';
      const undo = mock('node:path', { sep: '' }, { imports: true });
      (await import('./m.mjs')).pick(1);
      undo();
      (await load('./m.mjs')).pick(20);`,
  });
  const measure = (...args) => REPORTERS.node(project, ...args).rows.map(linesOnly);
  assert.deepEqual(measure(HOOK, ['undone.mjs']), measure([], ['plain.mjs'], OFF));
});
