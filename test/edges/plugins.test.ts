// The rarer cases of the plugins, each called as its host calls it.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { createProject } from '../support/project';

process.env.EXPROPRIATE_ENABLE = 'true';

const project = createProject({
  'sync.js': `exports.process = (code) => ({ code: code + ' const added = 1;' }); exports.getCacheKey = (code) => code;`,
  'async.js': `exports.processAsync = async (code) => ({ code: code + ' const awaited = 1;' }); exports.getCacheKeyAsync = async (code) => code;`,
  'late.js': 'exports.createTransformer = async () => ({});',
});
const load = createRequire(project.at('config.js'));
const { createTransformer, withExpropriate } = load('expropriate/jest');

const JEST_OPTIONS = { config: { rootDir: project.dir, transform: [] }, supportsStaticESM: true };
const badOption = (message) => ({ code: 'ERR_EXPROPRIATE_BAD_OPTION', message });

test("a plugin's options are checked", () => {
  const plugin = load('expropriate/rollup');
  assert.throws(() => plugin({ include: [] }), badOption(/"include".*go in package\.json/));
  assert.throws(() => plugin({ global: '' }), badOption(/"global".*name of a global/));
  assert.throws(() => createTransformer({ cache: false }), badOption(/"cache".*no such option/));
  assert.throws(() => createTransformer({ transformer: 1 }), badOption(/it is 1/));
});

test('a plugin warns of a switch that is nearly on, and of a tool that is not its own', () => {
  const stderrOf = (code, env = {}) => project.pass(['-e', code], env).stderr;
  const nearlyOn = { EXPROPRIATE_ENABLE: '1' };
  assert.match(stderrOf(`require('expropriate/vite')()`, nearlyOn), /NEAR_MISS/);
  assert.match(
    stderrOf(`require('expropriate/esbuild')().setup({})`),
    /a tool that is not esbuild/,
  );
});

test('Jest: a wrapped transformer that cannot be had says why', () => {
  const run = (transformer) =>
    createTransformer({ transformer }).process('', project.at('m.js'), JEST_OPTIONS);
  assert.throws(() => run('absent'), badOption(/'absent' is not found from/));
  assert.throws(() => run('<rootDir>/late.js'), badOption(/starts asynchronously/));
});

for (const [name, added] of [
  ['sync.js', 'added'],
  ['async.js', 'awaited'],
]) {
  test(`Jest: the asynchronous steps go through ${name}`, async () => {
    const ours = createTransformer({ transformer: [project.at(name), null] });
    const { code } = await ours.processAsync('export {};', project.at('m.js'), JEST_OPTIONS);
    assert.match(code, new RegExp(`let {3}${added} = 1;[^]*__expropriate__\\.esm`));

    const keyOf = (text) => ours.getCacheKeyAsync(text, project.at('m.js'), JEST_OPTIONS);
    assert.equal(await keyOf('a'), await keyOf('a'));
    assert.notEqual(await keyOf('a'), await keyOf('b'));
  });
}

test("Jest: a map of ours also covers its own comment's line", () => {
  const source = '// @expropriate intrusive\nDate.now();\n';
  const { code, map } = createTransformer().process(source, project.at('m.js'), JEST_OPTIONS);
  const lines = code.trimEnd().split('\n');
  assert.match(lines.at(-1), /^\/\/# sourceMappingURL/);
  const last = originalPositionFor(new TraceMap(map), { line: lines.length, column: 0 });
  assert.equal(last.line, 2);
});

test('Jest: withExpropriate wraps nothing twice, and leaves names as they are written', () => {
  const transform = { a: 'expropriate/jest', b: '<rootDir>/sync.js', c: 'absent' };
  const wrapped = withExpropriate({ transform, projects: ['packages/*'] });
  assert.deepEqual(wrapped.projects, ['packages/*']);
  assert.equal(wrapped.transform.a[1].transformer, undefined);
  assert.equal(wrapped.transform.b[1].transformer, '<rootDir>/sync.js');
  assert.equal(wrapped.transform.c[1].transformer, 'absent');
  assert.deepEqual(withExpropriate(wrapped), wrapped);
});

test('Rollup: a file that is no source stays, and a component is reached by its script alone', async () => {
  const { transform } = load('expropriate/rollup')();
  const run = (code, name) => transform.call({ resolve: async () => null }, code, project.at(name));
  assert.equal(await run('export default 1;', 'a.json'), null);
  assert.equal(await run(`export * from './A.vue?vue&type=script&lang.ts';`, 'A.vue'), null);

  const { code } = await run('const a = 1; export default {};', 'A.vue?vue&type=script&lang.ts');
  assert.match(code, /\.esm\(".*A\.vue"/);
  assert.doesNotMatch(code, /import\*as/);
});

test('Vitest: a test file that is not ours still learns its aliases, past one that fails', async () => {
  const own = createProject({ 'package.json': { expropriate: { exclude: ['a.test.js'] } } });
  const plugin = load('expropriate/vite')();
  plugin.configResolved({ root: own.dir, command: 'serve', plugins: [{ name: 'vitest' }] });

  const context = {
    parse: (code) => require('acorn').parse(code, { ecmaVersion: 'latest', sourceType: 'module' }),
    resolve: async (alias) => (alias === '@/m' ? { id: own.at('m.js') } : Promise.reject()),
  };
  const text = `import { expropriate } from 'expropriate'; expropriate('@/m'); get('@/broken');`;
  const { code } = await plugin.transform.call(context, text, own.at('a.test.js'));

  const [, id] = /import "(.*)";$/.exec(code);
  const lines = plugin.load.handler(plugin.resolveId.handler(id)).split('\n').slice(1);
  assert.deepEqual(lines, [`__expropriate__.aliases.set("@/m", "${own.at('m.js')}");`]);
});

test('browserify: the transform needs no options', async () => {
  const stream = load('expropriate/browserify')(project.at('m.js'));
  stream.end('const a = 1;');
  assert.match(String(await stream.toArray()), /__expropriate__\)\.cjs/);
});

test('webpack: the loader works for a host that shows it no module', async () => {
  const compiler = { options: { module: { rules: [] } }, hooks: { compilation: { tap() {} } } };
  load('expropriate/webpack')().apply(compiler);
  const loader = load(compiler.options.module.rules[0].use[0].loader);

  const code = await new Promise((resolve) => {
    const context = {
      resourcePath: project.at('m.js'),
      rootContext: project.dir,
      _compilation: {},
      getOptions: () => ({}),
      addDependency() {},
      async: () => (error, code) => resolve(error ?? code),
    };
    loader.call(context, Buffer.from('const a = 1;'));
  });
  assert.match(code, /__expropriate__\)\.cjs\("m\.js"/);
});

for (const entry of [
  'hosts/jest/index',
  'hosts/vite/index',
  'hosts/plugin/definition',
  'transform/index',
]) {
  test(`${entry} loads nothing of Node's hooks`, () => {
    const code = `require('./node_modules/expropriate/dist/${entry}.js'); Object.keys(require.cache).join()`;
    const { stdout } = project.pass(['-p', code]);
    assert.match(stdout, /chunks.base\.js/);
    assert.doesNotMatch(stdout, /chunks.(hooks|api)\.js/);
  });
}

for (const [more, isRewritten] of [
  ['', true],
  [`import '@jest/globals';`, false],
  [`import 'vitest';`, false],
  [`vi.mock('./dep.js');`, false],
]) {
  test(`Jest: imports are ${isRewritten ? '' : 'not '}rewritten beside \`${more}\``, () => {
    const source = `import { n } from './dep.js'; export const read = () => n; ${more}`;
    const { code } = createTransformer().process(source, project.at('m.js'), JEST_OPTIONS);
    assert.equal(!code.includes('() => n;'), isRewritten);
  });
}

test('esbuild: a frozen plugin after ours is refused, since ours could not load after it', async () => {
  const plugins = [load('expropriate/esbuild')(), Object.freeze({ name: 'later', setup() {} })];
  const options = { stdin: { contents: '' }, write: false, logLevel: 'silent', plugins };
  await assert.rejects(require('esbuild').build(options), /'later' comes after expropriate/);
});
