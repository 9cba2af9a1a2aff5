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
const buildId = `${version}+${hash.digest('hex')}`;

pruneDeclarations(exports);

await linkModules(
  [
    { name: 'hooks', roots: ['hooks/register', 'hooks/loader'] },
    // It is loaded into a module cache of its own, where the hooks would be loaded a second time.
    { name: 'transform', roots: ['transform/index'], standsAlone: true },
    { name: 'api', roots: ['runtime/api', 'hooks/host', 'hooks/caller', 'mocks/helpers'] },
    { name: 'mocks', roots: ['mocks/index'] },
  ],
  (text) => text.replace('BUILD_VERSION', version).replace('BUILD_HASH', buildId),
);
