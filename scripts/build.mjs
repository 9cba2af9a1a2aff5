// Builds dist/: tsc for Node, and esbuild for the few files that must stand alone.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { linkModules } from './link-modules.mjs';
import { pruneDeclarations } from './prune-declarations.mjs';

const require = createRequire(import.meta.url);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const read = (file) => readFileSync(file, 'utf8');

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });

const plugin = dirname(require.resolve('@sveltejs/acorn-typescript'));
buildSync({
  entryPoints: ['src/transform/typescript-parser.ts'],
  outfile: 'dist/transform/typescript-parser.js',
  bundle: true,
  platform: 'node',
  external: ['acorn'],
  minifyWhitespace: true,
  banner: { js: `/*! Includes @sveltejs/acorn-typescript.\n${read(join(plugin, 'LICENSE.md'))}*/` },
});

// CommonJS is also for browserify, whose parser stops at ES2020.
for (const [entry, outfile, format, target] of [
  ['src/browser.ts', 'dist/browser.mjs', 'esm', 'es2022'],
  ['src/browser.ts', 'dist/browser.cjs', 'cjs', 'es2020'],
  ['src/runtime/install.ts', 'dist/browser-publishing.cjs', 'cjs', 'es2020'],
]) {
  buildSync({ entryPoints: [entry], outfile, format, target, bundle: true });
}
rmSync('dist/browser.js');
writeFileSync('dist/browser.d.mts', "export * from './index.js';\n");
chmodSync('dist/cli/bin.js', 0o755);

const hash = createHash('sha1');
for (const file of readdirSync('dist', { recursive: true }).sort()) {
  if (file.endsWith('.js')) hash.update(read(join('dist', file)));
}
const { version, exports } = JSON.parse(read('package.json'));
writeFileSync(
  'dist/build.js',
  read('dist/build.js')
    .replace('BUILD_VERSION', version)
    .replace('BUILD_HASH', `${version}+${hash.digest('hex')}`),
);

pruneDeclarations(exports);

const linked = new Set();
const AT_START = ['register', 'state', 'commonjs', 'install-esm', 'esm', 'loader', 'source-maps'];
linkModules('linked-hooks.js', ['build.js', ...AT_START.map((name) => `hooks/${name}.js`)], linked);
linkModules('linked-transform.js', ['transform/index.js'], linked);
linkModules(
  'linked-api.js',
  ['runtime/api.js', 'hooks/host.js', 'hooks/caller.js', 'mocks/helpers.js'],
  linked,
);
linkModules('linked-mocks.js', ['mocks/index.js'], linked);
