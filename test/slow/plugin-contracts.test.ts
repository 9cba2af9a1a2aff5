// What each bundler expects of a plugin: formats, text, caches and reloading.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, TOOL_NODE } from '../support/project';

const TEXT = 'const n = 1; globalThis.ran = true; export const w = n;\n';

function check(name, host, files, body) {
  test(`${host}: ${name}`, () => {
    const program = `import assert from 'node:assert/strict'; import fs from 'node:fs'; import { resolve } from 'node:path'; import { promisify } from 'node:util';
      import * as host from '${host}'; import plugin from 'expropriate/${host}'; const TEXT = ${JSON.stringify(TEXT)};
      ${body}; console.log('finished');`;
    const project = createProject(
      { 'package.json': { type: 'module' }, ...files, 'check.mjs': program },
      [host, 'raw-loader'],
    );
    assert.match(project.pass(['check.mjs'], {}, { node: TOOL_NODE }).stdout, /finished/);
  });
}

const BUILD = {
  rollup: `await (await host.rollup({ input: 'main.js', plugins: [plugin()] })).write({ file: 'out/main.mjs' })`,
  esbuild: `await host.build({ entryPoints: ['main.js'], bundle: true, format: 'esm', outfile: 'out/main.mjs', loader: { '.raw.js': 'text' }, plugins: [plugin()] })`,
  webpack: `const compiler = host.default({ mode: 'none', entry: './main.js', plugins: [plugin()], output: { path: resolve('out'), filename: 'main.mjs' },
      module: { rules: [{ test: /\\.raw\\.js$/, type: 'asset/source' }] } });
    const build = async () => assert.deepEqual((await promisify(compiler.run).call(compiler)).compilation.errors, []); await build()`,
};
const RUN = `await import('./out/main.mjs')`;

for (const [host, build] of Object.entries(BUILD)) {
  check(
    'an ES module with no import or export',
    host,
    {
      'main.js': `import './bare.js';`,
      'bare.js': 'const answer = 42; globalThis.answer = answer;',
    },
    `${build}; ${RUN}; assert.equal(answer, 42)`,
  );
}

for (const [host, build] of Object.entries(BUILD)) {
  check(
    'a published name hides no real export of a barrel',
    host,
    {
      'main.js': `import { name } from './barrel.js'; globalThis.seen = name;`,
      'barrel.js': `export * from './a.js'; export * from './b.js';`,
      'a.js': `// @expropriate\nconst name = 'private'; export {};`,
      'b.js': `export const name = 'real';`,
    },
    `${build}; ${RUN}; assert.equal(seen, 'real')`,
  );

  check(
    'a project needs no package.json',
    host,
    { 'main.js': `// @expropriate\nconst answer = 42; globalThis.answer = answer; export {};` },
    `fs.rmSync('package.json'); ${build}; ${RUN}; assert.equal(answer, 42)`,
  );
}

check(
  'a plugin that comes later loads its own files, and ours the rest',
  'esbuild',
  {
    'main.js': `import { hidden } from './tagged.js'; import made from './made.js'; globalThis.seen = [hidden, made];`,
    'tagged.js': '// @expropriate\nconst hidden = 1; export {};',
    'made.js': 'export default 0;',
  },
  `const later = { name: 'later', setup: (build) => build.onLoad({ filter: /made/ }, () => ({ contents: 'export default 2' })) };
  ${BUILD.esbuild.replace('[plugin()]', '[plugin(), later]')}; ${RUN}; assert.deepEqual(seen, [1, 2])`,
);

check(
  'with preserveModules, a module is within reach',
  'rollup',
  {
    'main.js': `import './dep.js';`,
    'dep.js': TEXT,
  },
  `const bundle = await host.rollup({ input: 'main.js', plugins: [plugin({ global: 'inside' })] });
  await bundle.write({ dir: 'out', preserveModules: true });
  await import('./out/main.js'); assert.equal(inside.module('dep').n, 1)`,
);

check(
  'the longest extension decides what is code',
  'esbuild',
  { 'main.js': `import a from './a.raw.js'; globalThis.text = a;`, 'a.raw.js': TEXT },
  `${BUILD.esbuild.replace('loader: {', "loader: { '.js': 'js',")}; ${RUN}; assert.equal(text, TEXT)`,
);

check(
  "our map is joined to an earlier loader's",
  'webpack',
  {
    'main.js': '// @expropriate intrusive\nglobalThis.now = Date.now();',
    'earlier.cjs': `module.exports = function (code) {
      this.callback(null, code, { version: 3, sources: ['original.ts'], names: [], mappings: 'AAAA;AACA' });
    };`,
  },
  `${BUILD.webpack.replace(`mode: 'none'`, `mode: 'none', devtool: 'source-map'`).replace('rules: [', `rules: [{ test: /main/, loader: resolve('earlier.cjs') }, `)};
  assert.match(fs.readFileSync('out/main.mjs.map', 'utf8'), /original\\.ts/)`,
);

for (const [host, second] of Object.entries({
  esbuild: `'./b.js' with { type: 'text' }`,
  webpack: `'!!raw-loader!./b.js'`,
})) {
  check(
    'a file imported as text',
    host,
    {
      'main.js': `import a from './a.raw.js'; import b from ${second}; globalThis.texts = [a, b];`,
      'a.raw.js': TEXT,
      'b.js': TEXT,
    },
    `${BUILD[host]}; ${RUN}; assert.deepEqual([texts, globalThis.ran], [[TEXT, TEXT], undefined])`,
  );
}

check(
  'a rebuild follows a new tag behind a barrel',
  'rollup',
  {
    'main.js': `import './barrel.js';`,
    'barrel.js': `export * from './a.js';`,
    'a.js': 'const helper = 1; export const other = helper;',
  },
  `const plugins = [plugin()]; const { cache } = await host.rollup({ input: 'main.js', plugins });
  fs.writeFileSync('a.js', '// @expropriate\\nconst helper = 1; export const other = helper;');
  fs.writeFileSync('main.js', "import { helper } from './barrel.js'; globalThis.seen = helper;");
  await (await host.rollup({ input: 'main.js', plugins, cache })).write({ file: 'out/main.mjs' }); ${RUN}; assert.equal(seen, 1)`,
);

check(
  'a rebuild follows the options',
  'webpack',
  { 'main.js': `import './dep.js';`, 'dep.js': TEXT },
  `const isOpen = () => fs.readFileSync('out/main.mjs', 'utf8').includes('"dep.js"');
  ${BUILD.webpack.replace(`mode: 'none'`, `mode: 'none', cache: true`)}; assert.ok(isOpen());
  fs.writeFileSync('package.json', JSON.stringify({ type: 'module', expropriate: { exclude: ['dep.js'] } }));
  compiler.purgeInputFileSystem(); await build(); assert.ok(!isOpen())`,
);

check(
  'the dev server reloads the page after an edit',
  'vite',
  { 'main.js': `import './dep.js'; export const n = 1;`, 'dep.js': TEXT },
  `const server = await host.createServer({ configFile: false, logLevel: 'silent', plugins: [plugin()], server: { middlewareMode: true, ws: false, watch: null } });
  const { client } = server.environments;
  for (const url of ['/main.js', '/dep.js']) assert.match((await client.transformRequest(url)).code, /browser-runtime/);
  const sent = []; client.hot.send = ({ type }) => sent.push(type);
  await client.reloadModule(await client.moduleGraph.getModuleByUrl('/dep.js'));
  await server.close(); assert.deepEqual(sent, ['full-reload'])`,
);

check(
  'a file that may be a classic script comes within reach all the same',
  'vite',
  { 'bare.js': 'const answer = 42;' },
  `const server = await host.createServer({ configFile: false, logLevel: 'silent', plugins: [plugin({ global: 'inside' })], server: { middlewareMode: true, ws: false, watch: null } });
  const { code } = await server.environments.client.transformRequest('/bare.js');
  await server.close();
  await (0, eval)(code.replace('/@fs', ''));
  assert.equal(inside.module('bare').answer, 42)`,
);

check(
  'a constant that chooses the modules is read-only, and no other',
  'vite',
  {
    'main.js': `import './plain.js'; import './open.js';`,
    'plain.js': `const IS_DEV = false, NAME = 'a';
      const IS_LOUD = false;
      const FOLDER = './';
      const FILE = FOLDER + 'tools.js';
      globalThis.later = import(FILE);
      export const tools = () => [IS_DEV && import('./absent.js'), IS_LOUD && NAME];`,
    'open.js': `const isDev = () => false;
      const IS_DEV = isDev();
      const MOST = 1, KEY = 'k', SHADOWED = false, LATER = false;
      const HAS_PAGE = typeof document !== 'undefined';
      export const tools = () => IS_DEV && import('./tools.js');
      export function page(n, SHADOWED) {
        if (n > MOST || globalThis.store?.get(KEY) || HAS_PAGE) return;
        const loading = SHADOWED && import('./tools.js');
        if (LATER) return;
        return loading;
      }`,
    'tools.js': `export const name = 'tools';`,
  },
  `const rollupOptions = { input: 'main.js', output: { entryFileNames: 'main.mjs' } };
  const build = { outDir: 'out', modulePreload: false, rollupOptions };
  await host.build({ logLevel: 'silent', plugins: [plugin({ global: 'inside' })], build });
  ${RUN};
  const [plain, open] = [inside.module('plain'), inside.module('open')];
  assert.deepEqual([plain.IS_DEV, plain.FILE], [false, './tools.js']);
  assert.equal((await later).name, 'tools');
  assert.throws(() => (plain.IS_DEV = true), /the bundler goes by its value.*by a call/);
  assert.throws(() => (plain.NAME = 'b'), /shares its 'const' with 'IS_DEV'/);
  plain.IS_LOUD = true;
  assert.deepEqual(plain.tools(), [false, 'a']);
  for (const name of ['IS_DEV', 'MOST', 'KEY', 'SHADOWED', 'LATER', 'HAS_PAGE']) open[name] = true;
  assert.equal((await open.tools()).name, 'tools')`,
);

check(
  'a fake of process holds where the bundler defines a member of it',
  'esbuild',
  {
    'main.js': `// @expropriate intrusive
      globalThis.read = () => [process.env.STAGE, process.cwd()];
      globalThis.write = () => { process.env.WRITTEN = 'a'; delete process.env.GONE; [process.env.PART] = 'b'; };
      export {};`,
  },
  `${BUILD.esbuild.replace('plugin()]', `plugin({ global: 'inside' })], define: { 'process.env.STAGE': '"live"' }`)}; ${RUN};
  assert.deepEqual(read(), ['live', process.cwd()]);
  const fake = { env: { STAGE: 'fake', GONE: 1 }, cwd() { return this.env.STAGE; } };
  inside.module('main').process = fake;
  write();
  assert.deepEqual([read(), fake.env], [['fake', 'fake'], { STAGE: 'fake', WRITTEN: 'a', PART: 'b' }])`,
);

check(
  'a constant no longer hides an import that does not resolve',
  'esbuild',
  { 'main.js': `const IS_DEV = false; if (IS_DEV) import('./absent.js'); export {};` },
  `const options = { entryPoints: ['main.js'], bundle: true, minify: true, write: false, logLevel: 'silent' };
  await host.build(options);
  await assert.rejects(host.build({ ...options, plugins: [plugin()] }), /Could not resolve/)`,
);

check(
  'a module that only unused code imports is bundled, and runs',
  'esbuild',
  {
    'package.json': { type: 'module', sideEffects: false },
    'main.js': `import { w } from './dep.js'; const unused = () => w;`,
    'dep.js': TEXT,
  },
  `${BUILD.esbuild.replace('plugin()', '')}; ${RUN}; assert.equal(globalThis.ran, undefined);
  ${BUILD.esbuild}; await import('./out/main.mjs?on'); assert.equal(globalThis.ran, true)`,
);

check(
  'an unused import of a missing name is an error',
  'rollup',
  { 'main.js': `import { removed } from './dep.js';`, 'dep.js': TEXT },
  `await host.rollup({ input: 'main.js', onLog() {} });
  await assert.rejects(host.rollup({ input: 'main.js', plugins: [plugin()] }), { code: 'MISSING_EXPORT' })`,
);

check(
  'externals that take every absolute path take the runtime',
  'webpack',
  { 'main.js': TEXT },
  `${BUILD.webpack.replace(`mode: 'none'`, `mode: 'none', externals: ({ request }, done) => done(null, request.startsWith('/') ? 'outside' : undefined)`)};
  await assert.rejects(import('./out/main.mjs'), /outside is not defined/)`,
);
