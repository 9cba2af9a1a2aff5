// What is Deno's own. The behaviours of the API are in the conformance suite.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readLcov } from '../support/coverage';
import { DENO, passed, runtimeProject } from '../support/runtimes';

const CHECKED = ['test', '--allow-env', '--allow-read'];
/** To check a test that imports `node:assert`, Deno would need Node's types. */
const TEST = [...CHECKED, '--no-check'];
const RATE = 'const RATE = 1;\nexport const rate = () => RATE;\n';

const denoProject = (files) =>
  runtimeProject(DENO, {
    'package.json': { type: 'module', dependencies: { expropriate: '*' } },
    'deno.json': { lock: false },
    'rate.js': RATE,
    ...files,
  });

/** A test file with the API, `assert` and `require` at hand. */
const testOf = (body) => `import assert from 'node:assert/strict';
  import { createRequire } from 'node:module';
  import { expropriate, load } from 'expropriate';
  const require = createRequire(import.meta.url);
  Deno.test('a', async () => { ${body} });`;

const PRINTS_ERROR = testOf(
  `try { expropriate(await import('./rate.js')); } catch (error) { console.log(error.code, error.message); }`,
);

test('with the switch off, importing us needs no permission, and asks for no variable but the switch', () => {
  const project = denoProject({
    'a_test.js': `import 'expropriate/register'; import { expropriate } from 'expropriate';
      Deno.test('a', () => { try { expropriate({}); } catch (error) { console.log(error.message); } });`,
  });
  for (const flags of [[], ['--allow-env=EXPROPRIATE_ENABLE']]) {
    const output = passed(
      project.off(['test', ...flags], { DENO_AUDIT_PERMISSIONS: project.at('asked.jsonl') }),
    );
    assert.match(output, /is off.*expropriate run deno test --allow-env --allow-read/);
  }
  const asked = project
    .read('asked.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const variables = asked
    .filter(({ permission }) => permission === 'env')
    .map(({ value }) => value);
  assert.deepEqual([...new Set(variables)], ['EXPROPRIATE_ENABLE']);
});

test('with the switch on, a missing permission or preload is named', () => {
  const project = denoProject({ 'a_test.js': PRINTS_ERROR });
  assert.match(
    project.on(['test', '--allow-env', '--no-check']).output,
    /UNSUPPORTED_HOST.*Add --allow-env --allow-read/,
  );
  assert.match(
    project.off(TEST, { EXPROPRIATE_ENABLE: 'true' }).output,
    /OUT_OF_REACH.*Run: expropriate run deno test/,
  );
  assert.doesNotMatch(passed(project.on(TEST)), /EXPROPRIATE/);
});

test('the handle passes the type check, and a tagged import does not', () => {
  const project = denoProject({
    'tagged.ts': '// @expropriate\nconst LIMIT: number = 1;\nexport const get = () => LIMIT;',
    'handle_test.ts': `import { expropriate } from 'expropriate'; import * as m from './tagged.ts';
      Deno.test('a', () => console.log('limit', expropriate(m).LIMIT));`,
    'tag_test.ts': `import { LIMIT } from './tagged.ts'; Deno.test('a', () => console.log('limit', LIMIT));`,
  });
  assert.match(passed(project.on([...CHECKED, 'handle_test.ts'])), /limit 1/);
  assert.match(project.on([...CHECKED, 'tag_test.ts']).output, /TS2459/);
  assert.match(passed(project.on([...TEST, 'tag_test.ts'])), /limit 1/);
});

test('an ES module that is required runs as it does without us, and is out of reach', () => {
  const project = denoProject({
    'price.js': `import { rate } from './rate.js'; export const price = () => rate() * 10;`,
    'user.cjs': `exports.price = require('./price.js').price;`,
    'a_test.js': testOf(`assert.equal(require('./price.js').price(), 10);
      assert.throws(() => expropriate(require('./price.js')), /loaded by require\\(\\).*Import it instead/);
      const options = { deep: true, mocks: { './rate.js': { rate: () => 2 } } };
      await assert.rejects(load('./user.cjs', options), { code: 'ERR_EXPROPRIATE_NEEDS_NODE_LOADER' });`),
  });
  passed(project.on(TEST));
});

test('a tagged name of CommonJS is not imported, and an import of JSON is not mocked', () => {
  const project = denoProject({
    'tagged.cjs': '// @expropriate\nconst LIMIT = 1;\nexports.get = () => LIMIT;',
    'data.json': { size: 1 },
    'reader.js': `import data from './data.json' with { type: 'json' }; export const size = () => data.size;`,
    'a_test.js': testOf(`const m = await import('./tagged.cjs');
      assert.deepEqual([m.LIMIT, m.default.LIMIT, expropriate(m).LIMIT], [undefined, 1, 1]);
      assert.equal((await load('./reader.js')).size(), 1);
      await assert.rejects(load('./reader.js', { mocks: { './data.json': { size: 2 } } }), /of type 'json'.*replaceImports/);`),
  });
  passed(project.on(TEST));
});

test('a file that is imported both as code and as text is in reach, and can be copied', () => {
  const project = denoProject({
    'deno.json': { lock: false, unstable: ['raw-imports'] },
    'size.ts': 'const SIZE: number = 1; export const size = () => SIZE;',
    'user.ts': `import { size } from './size.ts'; import text from './size.ts' with { type: 'text' };
      export const both = () => [size(), text.slice(0, 18)].join();`,
    'a_test.ts': `import { load, replace, replaceImports } from 'expropriate';
      import * as size from './size.ts'; import * as user from './user.ts';
      Deno.test('a', async () => {
        replace(size, { SIZE: 2 });
        console.log('written', user.both());
        console.log('copied', (await load('./user.ts')).both());
        replaceImports(user, { './size.ts': { default: 'fake' } });
        console.log('replaced', user.both());
      });`,
  });
  const output = passed(project.on(CHECKED));
  assert.match(
    output,
    /written 2,const SIZE: number\ncopied 2,const SIZE: number\nreplaced 2,fake/,
  );
});

test('an import of JavaScript that does not parse rejects with a SyntaxError', () => {
  const project = denoProject({
    'broken.js': 'export const = 1;',
    'a_test.js': `const file = './broken.js';
      Deno.test('a', () => import(file).catch(({ name }) => console.log('rejected', name)));`,
  });
  assert.match(passed(project.off(TEST)), /rejected TypeError/);
  assert.match(passed(project.on(TEST)), /rejected SyntaxError/);
});

const MEASURED = {
  'price.js': `import { rate } from './rate.js';
export function price(isMember) {
  if (isMember) {
    return rate();
  }
  return rate() * 10;
}
export function unused() {
  return 0;
}
`,
  'typed.ts': 'export const typed = (n: number): number => n;',
};

function measure(project, run, body) {
  project.write({
    'a_test.js': `import * as m from './price.js'; import './typed.ts';\n${testOf(body)}`,
  });
  const output = passed(run([...TEST, '--coverage', '--clean']));
  const rows = readLcov(project.read('coverage/lcov.info'), /\.[jt]s$/);
  const byName = Object.fromEntries(rows.map(({ file, ...row }) => [file.split('/').at(-1), row]));
  return { output, byName };
}

test('JavaScript has the same figures, summed over its copies, and TypeScript is left out with a warning', () => {
  const project = denoProject(MEASURED);
  const off = measure(project, project.off, 'm.price(true); m.price(false);');
  const on = measure(
    project,
    project.on,
    `m.price(true); (await load('./price.js')).price(false);`,
  );

  assert.deepEqual(Object.keys(off.byName), ['price.js', 'rate.js', 'typed.ts']);
  assert.deepEqual(off.byName['price.js'].uncovered, [8, 9, 10]);
  assert.deepEqual(on.byName, {
    'price.js': off.byName['price.js'],
    'rate.js': off.byName['rate.js'],
  });
  assert.match(on.output, /INEXACT_COVERAGE: TypeScript and JSX: .* left out/);
});

test('under coverage, imports are unlocked only for a test that names replaceImports', () => {
  const project = denoProject(MEASURED);
  measure(
    project,
    project.on,
    `assert.throws(() => (expropriate(m).rate = null), { code: 'ERR_EXPROPRIATE_READ_ONLY' });`,
  );

  const { output, byName } = measure(
    project,
    project.on,
    `(await import('expropriate')).replaceImports(m, { './rate.js': { rate: () => 2 } }); assert.equal(m.price(), 20);`,
  );
  assert.deepEqual(Object.keys(byName), ['rate.js']);
  assert.match(output, /INEXACT_COVERAGE: \S*price\.js: .* left out/);
});
