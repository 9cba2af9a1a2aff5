import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { chromiumOptions } from '../support/chromium';
import { createProject, installed, OFF, TOOL_NODE } from '../support/project';

const PAGE = `globalThis.render = () => { globalThis.shown = cart.label(); if (globalThis.document) document.querySelector('output').textContent = shown; }; render();`;
const ESM = {
  'src/tax.js': 'export const rate = () => 2;',
  'src/cart.js': `// @expropriate intrusive\nimport { rate } from './tax.js';\nconst NET = 5;\nfunction format(n) { return n + ' EUR'; }\nexport const label = () => format(NET * rate());`,
  'src/tagged.js': '// @expropriate\nconst tagged = 7;\nexport const other = 1;',
  'src/main.js': `import * as cart from './cart.js'; ${PAGE}`,
  'src/spec.js': `import * as api from 'expropriate'; import * as cart from './cart.js'; import { tagged } from './tagged.js'; import './main.js'; globalThis.spec = { api, cart, tagged };`,
};
const COMMONJS = {
  'src/tax.js': 'exports.rate = () => 2;',
  'src/cart.js': `// @expropriate intrusive\nconst NET = 5;\nfunction format(n) { return n + ' EUR'; }\nexports.label = () => format(NET * require('./tax.js').rate());`,
  'src/tagged.js': '// @expropriate\nconst tagged = 7;',
  'src/main.js': `const cart = require('./cart.js'); ${PAGE}`,
  'src/spec.js': `require('./main.js'); globalThis.spec = { api: require('expropriate'), cart: require('./cart.js'), tagged: require('./tagged.js').tagged };`,
};
const { 'src/cart.js': cart, ...rest } = ESM;
const TYPESCRIPT = Object.fromEntries(
  Object.entries({
    ...rest,
    'src/cart.ts': `import { Unit } from './unit.ts';\n${cart.replace('(n)', '(n: Unit)')}`,
    'src/unit.ts': 'export type Unit = number;',
  }).map(([name, text]) => [name, text.replace('./cart.js', './cart.ts')]),
);

// Each builds `entry` into out/bundle.js, with `plugins` or with none.
const BUNDLERS = {
  vite: `await (await import('vite')).build({ configFile: false, logLevel: 'warn', plugins,
    build: { outDir: 'out', rollupOptions: { input: entry, output: { format: 'iife', name: 'app', entryFileNames: 'bundle.js' } } } });`,
  rollup: `const resolveId = (id) => id === 'expropriate' ? resolve('node_modules/expropriate/dist/browser.mjs') : null;
    const bundle = await (await import('rollup')).rollup({ input: entry, plugins: [{ name: 'browser', resolveId }, ...plugins] });
    await bundle.write({ file: 'out/bundle.js', format: 'iife' });`,
  webpack: `const { default: webpack } = await import('webpack');
    const stats = await promisify(webpack)({ mode: 'production', entry, plugins, output: { path: resolve('out'), filename: 'bundle.js' } });
    if (stats.hasErrors() || stats.hasWarnings()) console.error(stats.toString());`,
  esbuild: `await (await import('esbuild')).build({ entryPoints: [entry], bundle: true, outfile: 'out/bundle.js', plugins });`,
  browserify: `const bundler = (await import('browserify')).default(entry);
    if (plugins.length > 0) bundler.transform('expropriate/browserify', { global: 'inside' });
    mkdirSync('out', { recursive: true }); writeFileSync('out/bundle.js', await promisify(bundler.bundle).call(bundler));`,
};

function builder(name, files) {
  const program = `import { mkdirSync, writeFileSync } from 'node:fs'; import { resolve } from 'node:path'; import { promisify } from 'node:util';
    import plugin from 'expropriate/${name}';
    const [entry, wanted] = process.argv.slice(2);
    const plugins = wanted === 'with' ? [${name === 'browserify' ? 'plugin' : `plugin({ global: 'inside' })`}] : [];
    ${BUNDLERS[name]}`;
  const project = createProject({ ...files, 'build.mjs': program }, [name]);
  return (entry, wanted, env) => {
    assert.equal(
      project.pass(['build.mjs', `./src/${entry}.js`, wanted], env, { node: TOOL_NODE }).stderr,
      '',
    );
    return project.read('out/bundle.js');
  };
}

for (const [name, kinds] of Object.entries({
  vite: { ESM, TYPESCRIPT, COMMONJS },
  rollup: { ESM },
  webpack: { ESM, COMMONJS },
  esbuild: { ESM, TYPESCRIPT, COMMONJS },
  browserify: { COMMONJS },
})) {
  for (const [kind, files] of Object.entries(kinds)) {
    test(`${name}, ${kind}: the bundle has the API, with no Node and no eval`, () => {
      const page = {};
      runInNewContext(builder(name, files)('spec', 'with'), page, {
        contextCodeGeneration: { strings: false },
      });
      const { api, cart, tagged } = page.spec;
      assert.deepEqual([page.shown, tagged], ['10 EUR', 7]);
      api.expropriate(cart).NET = 1;
      api.replaceImports(cart, { './tax.js': { rate: () => 3 } });
      assert.equal(cart.label(), '3 EUR');
      assert.equal(runInNewContext(`inside.module('src/cart').NET`, page), 1);
      api.restoreAll();
      assert.equal(cart.label(), '10 EUR');
      assert.throws(() => api.mock('x', {}), {
        code: 'ERR_EXPROPRIATE_NEEDS_NODE_LOADER',
        message: /replaceImports/,
      });
      assert.throws(() => api.expropriate('src/absent'), { code: 'ERR_EXPROPRIATE_OUT_OF_REACH' });
    });
  }

  test(`${name}: with the switch off, the build is the same byte for byte`, () => {
    const build = builder(name, Object.values(kinds)[0]);
    const plain = build('main', 'without', OFF);
    assert.equal(build('main', 'with', OFF), plain);
    assert.notEqual(build('main', 'with'), plain);
  });
}

test('JSX that a plugin sees before the compiler follows a replaced import', () => {
  const build = builder('esbuild', {
    'src/label.js': `export const Label = () => 'real'; export const ui = { Label };`,
    'src/view.jsx': `// @expropriate intrusive\nimport { Label, ui } from './label.js';\nconst React = { createElement: (tag) => tag() };\nexport const view = () => [<Label></Label>, <ui.Label />].join();`,
    'src/spec.js': `import { replace } from 'expropriate'; import * as m from './view.jsx';
      const Label = () => 'fake'; globalThis.seen = [m.view(), (replace(m, { Label, ui: { Label } }), m.view())].join();`,
  });
  const page = {};
  runInNewContext(build('spec', 'with'), page);
  assert.equal(page.seen, 'real,real,fake,fake');
});

test('an import that is used only as a type stays out of the bundle, though its name recurs', () => {
  const build = builder('esbuild', {
    'src/config.ts': `globalThis.seen = 'config.ts ran'; export const config = {}; export interface Item {}`,
    'src/menu.tsx': `import { config, Item } from './config.ts';
      const React = { createElement: (tag) => tag }, Menu = { Item: 'li' };
      export const row = (item: Item, config: Config) => config ?? <Menu.Item />;
      type Config = typeof config;`,
    'src/spec.js': `import { row } from './menu.tsx'; globalThis.seen ??= row();`,
  });
  const page = {};
  runInNewContext(build('spec', 'with'), page);
  assert.equal(page.seen, 'li');
});

/** Runs a bundle of esbuild's, and gives what its spec left in `globalThis.spec`. */
function specOf(files, globals = {}) {
  const page = { ...globals };
  runInNewContext(builder('esbuild', files)('spec', 'with'), page);
  return page.spec;
}

test('in a bundle, a module is named by its path or the end of it, and barrels are followed', () => {
  const api = specOf({
    'src/a/n.js': 'export let n = 1;',
    'src/b/n.js': 'export let n = 2;',
    'src/barrel.js': `export * from './a/n.js'; export * from 'expropriate';`,
    'src/spec.js': `import './b/n.js'; import * as api from './barrel.js'; globalThis.spec = api;`,
  });
  assert.deepEqual([api.expropriate('src/a/n.js').n, api.expropriate('b/n').n], [1, 2]);
  assert.throws(() => api.expropriate('n'), { code: 'ERR_EXPROPRIATE_AMBIGUOUS' });
  assert.throws(() => api.expropriate({}), { message: /Cannot reach into this value/ });

  assert.throws(() => api.loadSync('n'), { message: /^loadSync\(\) cannot load modules here/ });
  assert.throws(() => api.mocksOf({}), { message: /^mocksOf\(\) cannot load modules here/ });

  api.expropriate('barrel').n = 3;
  assert.equal(api.n, 3);
  assert.throws(() => (api.expropriate('barrel').auto = 1), { code: 'ERR_EXPROPRIATE_READ_ONLY' });
});

test('in a bundle, a name that libraries look for reads as undefined, and any other throws', () => {
  const inside = specOf({
    'src/m.js': 'export const n = 1;',
    'src/spec.js': `import { expropriate } from 'expropriate'; import * as m from './m.js'; globalThis.spec = expropriate(m);`,
  });
  assert.deepEqual([inside.length, inside.constructor], [undefined, undefined]);
  assert.throws(() => inside.lengthy, { code: 'ERR_EXPROPRIATE_NO_BINDING' });
});

test("in a runner's page, which has no environment, the error names both the plugin and the switch", () => {
  const message =
    /Add the plugin to the config of the bundler or runner, and set EXPROPRIATE_ENABLE/;
  for (const head of [
    `const api = require('expropriate');`,
    `import * as api from 'expropriate';`,
  ]) {
    const files = { 'src/spec.js': `${head} globalThis.spec = api;` };
    const bundle = builder('esbuild', files)('spec', 'without');
    const page = { __vitest_worker__: {} };
    runInNewContext(bundle, page);
    assert.throws(() => page.spec.expropriate({}), { message });
  }
});

test('an ES test reaches a #member, and a compiled import', () => {
  const specOfFile = (file, text) =>
    specOf({
      [file]: text,
      'src/dep.cjs': `exports.rate = () => 2;`,
      'src/spec.js': `import * as api from 'expropriate'; import * as m from '../${file}'; globalThis.spec = { api, m };`,
    });
  const members = specOfFile(
    'src/m.js',
    'export class Counter {\n// @expropriate\n#count = 1; read() { return this.#count; } }',
  );
  const counter = new members.m.Counter();
  members.api.replace(counter, { '#count': 5 });
  assert.equal(counter.read(), 5);

  const { api, m } = specOfFile(
    'src/m.cjs',
    `// @expropriate intrusive\nexports.total = () => require('./dep.cjs').rate();`,
  );
  api.replaceImports('m', { './dep.cjs': { rate: () => 3 } });
  assert.equal(m.total(), 3);
});

test('in a bundle, warnings go to the console', () => {
  const warnings = [];
  const files = {
    'src/own.cjs': '// @expropriate\nconst tagged = 1; var module = {};',
    'src/m.cjs': `const { tagged } = require('./own.cjs');`,
    'src/spec.js': `require('./m.cjs'); require('expropriate').replaceImports('m', { './own.cjs': { get tagged() {} } });`,
  };
  specOf(files, { console: { warn: (line) => warnings.push(line) } });
  assert.match(warnings[0], /NOT_PUBLISHED.*has its own 'module'/);
  assert.match(warnings[1], /GETTER_READ_ONCE/);
});

function gzippedSize() {
  const source = `export * from 'expropriate';`;
  const stdin = { contents: source, resolveDir: createProject({}).dir };
  const [{ contents }] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  return gzipSync(contents, { level: 9 }).length;
}

test('the browser runtime is at most 24 KB, minified and gzipped', (t) => {
  const bytes = gzippedSize();
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes <= 24_000, `${bytes} bytes`);
});

for (const name of ['vite', 'webpack']) {
  test(`${name}, in Chromium: a private function replaced from the page changes the page`, async (t) => {
    const bundle = builder(name, ESM)('main', 'with');
    const server = createServer((request, response) => {
      const isScript = request.url === '/bundle.js';
      response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
      response.end(
        isScript
          ? bundle
          : '<output></output><button onclick="render()">Again</button><script src="/bundle.js"></script>',
      );
    }).listen(0, '127.0.0.1');
    t.after(() => server.close());
    await once(server, 'listening');

    const browser = await require(installed('playwright-core')).chromium.launch(chromiumOptions());
    t.after(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    assert.equal(await page.textContent('output'), '10 EUR');
    await page.evaluate(`window.inside.module('src/cart').format = (n) => '$' + n`);
    await page.click('button');
    assert.equal(await page.textContent('output'), '$10');
  });
}
