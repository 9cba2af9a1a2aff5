// Bundles the probe and runs it: once, or with `watch` after each edit.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

const [bundler, mode] = process.argv.slice(2);
const { default: expropriate } = await import(`expropriate/${bundler}`);
const plugins = [expropriate()];
const input = './probe.test.js';
const file = 'out/main.js';

const run = () => execFileSync(process.execPath, [file], { stdio: 'inherit' });
const runAfterBuild = { name: 'run', writeBundle: run };

const BUILDS = {
  async vite() {
    const { build } = await import('vite');
    const rolldownOptions = { input, output: { entryFileNames: 'main.js' } };
    const settings = { outDir: 'out', rolldownOptions, watch: {} };
    await build({ configFile: false, plugins: [...plugins, runAfterBuild], build: settings });
  },

  async rollup() {
    const { watch } = await import('rollup');
    watch({ input, plugins: [...plugins, runAfterBuild], output: { file } });
  },

  async webpack() {
    const { default: webpack } = await import('webpack');
    const cache = { type: 'filesystem' };
    const output = { path: resolve('out'), filename: 'main.js' };
    webpack({ mode: 'none', entry: input, plugins, cache, output, watch: mode === 'watch' }, run);
  },

  async esbuild() {
    const { context } = await import('esbuild');
    const afterBuild = { name: 'run', setup: (build) => build.onEnd(() => void run()) };
    const settings = { entryPoints: [input], bundle: true, outfile: file };
    await (await context({ ...settings, plugins: [...plugins, afterBuild] })).watch();
  },
};

await BUILDS[bundler]();
