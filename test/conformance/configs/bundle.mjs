// Bundles the adapter into out/, and runs it. With splitting, each `import()` gets a chunk, and a
// second entry makes the bundler put the fixtures that both use into a shared one.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

const { adapter, config } = JSON.parse(readFileSync('set-up.json', 'utf8'));
const { bundler, splits } = config;

const { default: expropriate } = await import(`expropriate/${bundler}`);
const plugins = [expropriate()];
const entries = { main: resolve(adapter), ...(splits && { second: resolve('second-entry.js') }) };

const BROWSER_FILES = {
  chai: 'node_modules/chai/index.js',
  expropriate: 'node_modules/expropriate/dist/browser.mjs',
  sinon: 'node_modules/sinon/pkg/sinon-esm.js',
};

const BUILDS = {
  async vite() {
    const { build } = await import('vite');
    const output = { entryFileNames: '[name].js', ...(!splits && { codeSplitting: false }) };
    const rolldownOptions = { input: entries, output };
    const settings = { outDir: 'out', modulePreload: false, minify: false, rolldownOptions };
    await build({ configFile: false, logLevel: 'error', plugins, build: settings });
  },

  async rollup() {
    const { rollup } = await import('rollup');
    const resolveId = (id) => (id in BROWSER_FILES ? resolve(BROWSER_FILES[id]) : null);
    const resolver = { name: 'browser-files', resolveId };
    const bundle = await rollup({ input: entries, plugins: [resolver, ...plugins] });
    await bundle.write({ dir: 'out', inlineDynamicImports: !splits });
  },

  async webpack() {
    const { default: webpack } = await import('webpack');
    const compiler = webpack({
      mode: 'production',
      entry: entries,
      plugins,
      cache: { type: 'filesystem' },
      experiments: { outputModule: true },
      optimization: { minimize: false, splitChunks: splits && { chunks: 'all', minSize: 0 } },
      output: { path: resolve('out'), filename: '[name].js', module: true, asyncChunks: splits },
    });
    const stats = await promisify(compiler.run).call(compiler);
    await promisify(compiler.close).call(compiler);
    if (stats.hasErrors()) throw new Error(stats.toString());
  },

  async esbuild() {
    const { build } = await import('esbuild');
    const settings = { bundle: true, splitting: splits, format: 'esm', outdir: 'out' };
    await build({ entryPoints: entries, plugins, ...settings });
  },
};

await BUILDS[bundler]();
await import(resolve('out/main.js'));
