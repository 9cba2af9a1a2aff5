// Generated programs with branches. Their covered lines are the same with the switch off and on,
// also where characters move.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { REPORTERS } from '../support/coverage';
import { createProject, HOOK, node, OFF } from '../support/project';
import { FORMATS } from '../support/scenario';

const using = (template, ...parts) => fc.tuple(...parts).map((values) => template(...values));
const value = fc.constantFrom(
  'n',
  'Math.abs(n)',
  'sep.length',
  'typeof Date',
  '({ sep }).sep',
  'n ? 0 : Number(1)',
);
const condition = fc.constantFrom('n > 0', 'n < 0', 'Math.abs(n) > 5', 'sep', '!sep');
const { statement } = fc.letrec((tie) => {
  const block = fc
    .array(tie('statement'), { minLength: 1, maxLength: 2 })
    .map((all) => `{\n${all.join('\n')}\n}`);
  return {
    statement: fc.oneof(
      { maxDepth: 2 },
      using((v) => `String(${v});`, value),
      using((c, v) => `if (${c}) return ${v};`, condition, value),
      using((c, b) => `if (${c}) ${b}`, condition, block),
      using((c, a, b) => `if (${c}) ${a} else ${b}`, condition, block, block),
      using((c, a, b) => `void (${c}\n? ${a}\n: ${b});`, condition, value, value),
      using((b) => `try ${b} catch {\nDate.now();\n}`, block),
      using((b) => `void (() => ${b});`, block),
      using((b) => `void class {\n#n = Math.PI;\nrun() ${b}\n};`, block),
      using(
        (b) =>
          `new (class {\nstatic #k = sep;\n#n = 1;\nrun() ${b}\nnever() {\nreturn 1;\n}\n})().run();`,
        block,
      ),
    ),
  };
});
const PROGRAMS = fc
  .sample(
    fc.array(fc.array(statement, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 3 }),
    { seed: 20261221, numRuns: 25 },
  )
  .map((bodies) =>
    bodies.map((body, n) => `function f${n}(n) {\n${body.join('\n')}\n}`).join('\n'),
  );

const lines = ({ rows, stderr }) => [
  stderr,
  rows.map(({ file, lines, uncovered }) => `${file} ${lines} ${uncovered}`),
];

for (const { format, ext, importing, exporting } of FORMATS) {
  for (const [tool, maps = []] of [['c8'], ['node'], ['node', ['--enable-source-maps']]]) {
    test(`${tool} ${maps}, ${format}: default, intrusive, copies and replace cover the same lines`, () => {
      const leave = format === 'commonjs' ? 'if (!sep) return;' : '';
      const text = (program) =>
        `${importing('sep', 'node:path')} ${leave}\nconst limit = 1;\n${program}\n${exporting('f0, f1')}\n`;
      const each = (body) =>
        `for (let n = 0; n < ${PROGRAMS.length}; n++) { const file = './p' + n + '/m.${ext}', shared = await import(file), m = shared.default ?? shared; ${body} }`;
      const API = `import { load } from 'expropriate';`;
      const project = createProject({
        ...Object.fromEntries(PROGRAMS.map((program, n) => [`p${n}/m.${ext}`, text(program)])),
        'plain.mjs': each('m.f0(1); m.f0(-9); m.f1(1);'),
        'copies.mjs':
          API +
          each(
            'm.f0(1); (await load(file)).f0(-9); (await load(file, { replace: { limit: 2, f2() {} } })).f1(1);',
          ),
      });
      const measure = (entry, flags, env) =>
        lines(REPORTERS[tool](project, [...maps, ...flags], [entry], env));
      const expected = measure('plain.mjs', [], OFF);
      for (const intrusive of [false, true]) {
        project.write({ 'package.json': { type: 'module', expropriate: { intrusive } } });
        for (const entry of ['plain.mjs', 'copies.mjs']) {
          assert.deepEqual(measure(entry, HOOK), expected, `${entry}, intrusive: ${intrusive}`);
        }
      }
    });
  }
}

const TYPED = ['a', 'b', 'c']
  .map((name) => `export function ${name}(): number {\n  return Math.abs(1);\n}\n`)
  .join('');
for (const { name, flags, packages, skip } of [
  {
    name: '--experimental-transform-types',
    flags: ['--experimental-transform-types'],
    skip: (node.major < 22 || node.major > 25) && 'this Node has no such flag',
  },
  {
    name: 'tsx',
    flags: ['--enable-source-maps', '--import', 'tsx'],
    packages: ['tsx'],
    skip: !node.reporterMapsTruly && "this Node's reporter misreads source maps",
  },
]) {
  for (const tool of ['c8', 'node']) {
    test(
      `${tool}, ${name}: the same lines, and a function that was replaced did not run`,
      { skip },
      () => {
        const project = createProject(
          {
            'm.ts': TYPED,
            'package.json': { type: 'module' },
            'plain.mjs': `import * as m from './m.ts'; m.a(); m.b();`,
            'copies.mjs': `import { load } from 'expropriate'; import * as m from './m.ts'; m.a(); const copy = await load('./m.ts', { replace: { c() {} } }); copy.b(); copy.c();`,
          },
          packages,
        );
        const measure = (entry, hook, env) =>
          lines(REPORTERS[tool](project, ['--no-warnings', ...hook, ...flags], [entry], env));
        const expected = measure('plain.mjs', [], OFF);
        assert.ok(/\b8\b/.test(expected[1][0].split(' ')[2]));
        for (const intrusive of [false, true]) {
          project.write({ 'package.json': { type: 'module', expropriate: { intrusive } } });
          for (const entry of ['plain.mjs', 'copies.mjs']) {
            assert.deepEqual(measure(entry, HOOK), expected, `${entry}, intrusive: ${intrusive}`);
          }
        }
      },
    );
  }
}

test('opening #members adds no function to the figures', () => {
  const project = createProject({
    'm.mjs':
      '// @expropriate intrusive\nexport class A {\n  #n = 1;\n}\nexport class B {\n  static #k = 1;\n}\n',
    'main.mjs': `import './m.mjs';`,
  });
  const measure = (flags, env) => REPORTERS.c8(project, flags, ['main.mjs'], env);
  assert.deepEqual(measure(HOOK), measure([], OFF));
});

test('the figures of an earlier process that had the same pid are left alone', () => {
  const project = createProject({
    'moved.cjs': '// @expropriate intrusive\nDate.now();',
    'main.cjs': `require('./moved.cjs'); const { mkdirSync, writeFileSync } = require('node:fs');
      const earlier = 'raw/coverage-' + process.pid + '-1700000000000-0.json';
      mkdirSync('raw', { recursive: true }); writeFileSync(earlier, '{ "result": [] }'); console.log(earlier);`,
  });
  const { stdout } = project.pass([...HOOK, 'main.cjs'], { NODE_V8_COVERAGE: 'raw' });
  assert.equal(project.read(stdout.trim()), '{ "result": [] }');
});
