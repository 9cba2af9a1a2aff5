// Each entry is a path in src/, and keeps that path in dist/. None of our code is minified or
// renamed, so a stack trace through dist/ reads like the source.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { realBuiltins, startedOnce } from './scripts/in-sandbox.mjs';
import { CHUNKS, plainExports } from './scripts/start-up.mjs';

/** What package.json, the files beside it or generated code name. */
export const PUBLIC = [
  'index',
  'cli/bin',
  'compat/proxyquire',
  'compat/rewire',
  'hosts/node/hooks/loader',
  'hosts/node/hooks/loader-required',
  'hosts/node/code-cache/start',
  'hosts/bun/index',
  'hosts/deno/index',
  'hosts/bundlers/browserify',
  'hosts/bundlers/esbuild',
  'hosts/jest/index',
  'hosts/jest/copies/dependencies',
  'hosts/jest/copies/in-test/index',
  'hosts/jest/copies/runtime',
  'hosts/bundlers/rollup',
  'hosts/vite/index',
  'hosts/vite/copies/worker/host',
  'hosts/bundlers/webpack',
  'hosts/bundlers/webpack-loader',
  'runtime/install',
];

/** What the source loads with `require`, when it is first needed. */
export const LAZY = [
  'compat/engine',
  'errors',
  'hosts/angular/index',
  'hosts/jest/copies/first-arguments',
  'hosts/jest/copies/outside',
  'hosts/jest/explain',
  'hosts/node/after-failure',
  'hosts/node/copies/index',
  'hosts/node/channel/copy-server',
  'hosts/node/transform',
  'hosts/node/coverage/start',
  'hosts/node/hooks/register',
  'hosts/node/publishing',
  'hosts/plugin/definition',
  'hosts/vite/copies/server/answers',
  'hosts/vite/copies/worker/native-by-node',
  'pipeline/on-disk',
  'pipeline/source-maps/remapping',
  'pipeline/unpublished',
  'transform/index',
  'transform/intrusive/index',
  'transform/parse/babel-parser',
];

/** Each of these is built as one file that needs no other. */
export const STANDALONE = [
  // CommonJS is also for browserify, whose parser stops at ES2020.
  { source: 'browser', file: 'browser.cjs', target: 'es2020' },
  { source: 'runtime/install', file: 'browser-publishing.cjs', target: 'es2020' },
  { source: 'hosts/jest/in-test/scope', file: 'hosts/jest/in-test/scope.cjs', target: 'es2022' },
  { source: 'hosts/jest/in-test/start', file: 'hosts/jest/in-test/start.cjs', target: 'es2022' },
  { source: 'hosts/common/version-check', file: 'version-check.js', target: 'es2015' },
];

/** The ES modules for a browser and for Vitest, by their names in dist/. They share one chunk. */
export const ES_MODULES = {
  'angular-runtime': 'hosts/angular/in-test',
  browser: 'browser',
  'browser-runtime': 'hosts/browser-runtime',
  'jest-probe': 'hosts/jest/copies/probe',
  'vitest-runtime': 'hosts/vite/in-test',
};

/** Rolldown would inline the target of a `require`, and load the packages that it imports at once. */
const keepRequiresLazy = {
  name: 'keep-requires-lazy',
  async resolveId(specifier, importer, { kind }) {
    if (kind !== 'require-call' || !specifier.startsWith('.')) return null;
    const { id } = await this.resolve(specifier, importer);
    const entry = LAZY.find((each) => resolve(`src/${each}.ts`) === id);
    return entry ? { id: `dist:${entry}.js`, external: true } : null;
  },
  renderChunk: (code, { fileName }) =>
    code.replaceAll(
      'require("dist:',
      `require("${'../'.repeat(fileName.split('/').length - 1) || './'}`,
    ),
};

/** Node finds the names that ESM may import from CommonJS by this pattern. */
const PROXYQUIRE_NAMES =
  '0 && (module.exports = { load, callThru, noCallThru, preserveCache, noPreserveCache });';

/** Packages that are built in, since most of what they would install is never run. */
const BUNDLED = [
  '@babel/parser',
  '@jridgewell/gen-mapping',
  '@jridgewell/remapping',
  '@jridgewell/sourcemap-codec',
  'get-tsconfig',
  'pirates',
  'resolve-pkg-maps',
];

/** That entry is one line around another's parser, and the largest file of an install. */
const minifyParser = {
  name: 'minify-parser',
  generateBundle(_, bundle) {
    const chunk = bundle['transform/parse/babel-parser.js'];
    chunk.code = transformSync(chunk.code, { minify: true, format: 'cjs', lineLimit: 120 }).code;
  },
};

function licencesOf({ moduleIds }) {
  return BUNDLED.filter((name) =>
    moduleIds.some((id) => id.startsWith(resolve('node_modules', name))),
  )
    .map((name) => {
      const folder = join('node_modules', name);
      const file = readdirSync(folder).find((each) => each.startsWith('LICENSE'));
      return `/*! Includes ${name}.\n${readFileSync(join(folder, file), 'utf8')}*/`;
    })
    .join('\n');
}

export function configs({ version, buildId }) {
  const define = { BUILD_VERSION: JSON.stringify(version), BUILD_HASH: JSON.stringify(buildId) };
  const node = {
    input: Object.fromEntries([...PUBLIC, ...LAZY].map((name) => [name, `src/${name}.ts`])),
    platform: 'node',
    external: (id) => /^[@a-z]/.test(id) && !id.startsWith('src/') && !BUNDLED.includes(id),
    plugins: [
      keepRequiresLazy,
      plainExports,
      realBuiltins,
      startedOnce('index.js', buildId),
      minifyParser,
    ],
    transform: { define },
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      comments: false,
      minifyInternalExports: false,
      codeSplitting: { groups: CHUNKS },
      chunkFileNames: 'chunks/[name].js',
      postBanner: licencesOf,
      postFooter: ({ name }) => (name === 'compat/proxyquire' ? PROXYQUIRE_NAMES : ''),
    },
  };
  const standalone = STANDALONE.map(({ source, file, target }) => ({
    input: `src/${source}.ts`,
    external: ['module'],
    plugins: [startedOnce('browser.cjs', buildId)],
    transform: { target, define },
    output: {
      file: `dist/${file}`,
      comments: false,
      format: 'cjs',
      strict: true,
    },
  }));
  const esModules = {
    external: ['node:constants'],
    input: Object.fromEntries(
      Object.entries(ES_MODULES).map(([name, source]) => [name, `src/${source}.ts`]),
    ),
    // In an ES module, webpack takes `typeof __filename` for 'string' and leaves the name undeclared.
    transform: { target: 'es2022', define: { ...define, __filename: 'undefined' } },
    output: {
      dir: 'dist',
      comments: false,
      minifyInternalExports: false,
      entryFileNames: '[name].mjs',
      chunkFileNames: 'chunks/[name].mjs',
    },
  };
  return [node, ...standalone, esModules];
}
