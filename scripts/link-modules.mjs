// Node takes about half a millisecond to find and read each file, and the hook starts in every test
// process. So modules that are always loaded together are linked into one file in dist/linked/.
// Each leaves a stub behind, and what it requires lazily stays a file of its own.
//
// A module's id is its path in src/, without the extension.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';

const IN_MEMORY = { write: false, metafile: true, logLevel: 'error' };

/** Each of these costs every test process half a millisecond or more. */
const SLOW_TO_START = [
  [/__toESM\(/, 'A default import copies the module: use "import x = require()".'],
  [/[^\\]\\p\{/, 'A regular expression with \\p loads Unicode tables: see src/identifiers.ts.'],
  [/\P{ASCII}/u, 'One character beyond ASCII doubles the size of its text: escape it.'],
];

const idOf = (path) => relative('src', path).split(sep).join('/').replace(/\.ts$/, '');

/** Code that gives a linked module's exports, in a file in `folder` of dist/. */
const exportsOf = ({ chunk, id }, folder) =>
  `require('./${posix.relative(folder, `linked/${chunk}.js`)}')('${id}')`;

/** Leaves lazy requires out, and takes a module that is in `shared` from its own chunk. */
const boundaries = (shared, fillIn) => ({
  name: 'boundaries',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ path, resolveDir, kind, namespace }) => {
      if (namespace === 'shared') return { path, external: true };
      const id = idOf(resolve(resolveDir, path));
      if (kind === 'require-call') return { path: `../${id}`, external: true };
      return shared.has(id) ? { path: id, namespace: 'shared' } : undefined;
    });
    onLoad({ filter: /^/, namespace: 'shared' }, ({ path }) => ({
      contents: `export const { ${shared.get(path).names} } = ${exportsOf(shared.get(path), 'linked')};`,
    }));
    onLoad({ filter: /[\\/]src[\\/]build\.ts$/ }, ({ path }) => ({
      contents: fillIn(readFileSync(path, 'utf8')),
      loader: 'ts',
    }));
  },
});

const bundle = (contents, plugin) =>
  build({
    stdin: { contents, resolveDir: 'src' },
    plugins: [plugin],
    bundle: true,
    platform: 'node',
    packages: 'external',
    banner: { js: "'use strict';" },
    ...IN_MEMORY,
  });

/** `roots` and all that they load at once, each with the names that it exports. */
async function modulesBehind(roots, plugin) {
  const { metafile } = await bundle(roots.map((id) => `import './${id}';`).join('\n'), plugin);
  const { outputs } = (
    await build({
      entryPoints: Object.keys(metafile.inputs).filter((path) => path.startsWith('src/')),
      format: 'esm',
      outdir: 'dist',
      ...IN_MEMORY,
    })
  ).metafile;
  return Object.values(outputs).map(({ entryPoint, exports }) => ({
    id: idOf(entryPoint),
    names: exports,
  }));
}

/** A function from an id to that module's exports. It makes no object until one is asked for. */
function tableOf(modules) {
  const fields = ({ names }, index) => names.map((name) => `${name}: m${index}.${name}`);
  return `${modules.map(({ id }, index) => `import * as m${index} from './${id}';`).join('\n')}
module.exports = (id) => {
  switch (id) {
    ${modules.map((each, index) => `case '${each.id}': return { ${fields(each, index)} };`).join('\n')}
  }
};`;
}

/**
 * Links each chunk in turn. One that `standsAlone` has copies of what earlier chunks hold, and so
 * may use only modules without state. `fillIn` completes the text of src/build.ts.
 */
export async function linkModules(chunks, fillIn) {
  const linked = new Map();
  mkdirSync('dist/linked');
  for (const { name, roots, standsAlone } of chunks) {
    const plugin = boundaries(standsAlone ? new Map() : linked, fillIn);
    const own = (await modulesBehind(roots, plugin)).filter(({ id }) => !linked.has(id));
    const [{ text }] = (await bundle(tableOf(own), plugin)).outputFiles;
    for (const [pattern, advice] of SLOW_TO_START) {
      if (pattern.test(text)) throw new Error(`Chunk ${name} would start slowly. ${advice}`);
    }
    writeFileSync(`dist/linked/${name}.js`, text);
    for (const each of own) {
      const module = { ...each, chunk: name };
      linked.set(each.id, module);
      writeFileSync(
        `dist/${each.id}.js`,
        `module.exports = ${exportsOf(module, posix.dirname(each.id))};\n`,
      );
    }
  }
}
