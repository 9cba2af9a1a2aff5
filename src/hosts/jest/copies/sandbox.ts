// Runs our own files in the realm of a test file, since its doubles must be of that realm. Jest's
// `require` would compile them again for each test file, and give them the test's mocks.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Script, type Context } from 'node:vm';

/** A sandbox looks each global up slowly, so the files get these as variables. */
const GLOBALS = 'Object, Array, Map, Set, WeakMap, Promise, Reflect, Symbol, String, Boolean, JSON';

const scripts = new Map<string, Script>();

function scriptOf(filename: string): Script {
  const head = `(({ ${GLOBALS} }) => function (module, exports, require, __filename, __dirname) {`;
  const script =
    scripts.get(filename) ??
    new Script(`${head}${readFileSync(filename, 'utf8')}\n})(globalThis)`, { filename });
  scripts.set(filename, script);
  return script;
}

/** What a file loads lazily, as it does the parser, gives only data, and so is shared by all realms. */
const isChunk = (specifier: string): boolean => /^\.\/[\w-]+\.js$|\/chunks\//.test(specifier);

export function runInSandbox(context: Context, entry: string): unknown {
  const modules = new Map<string, { exports: unknown }>();

  function run(file: string): unknown {
    const known = modules.get(file);
    if (known) return known.exports;

    const require = (specifier: string): unknown =>
      isChunk(specifier) ? run(join(dirname(file), specifier)) : createRequire(file)(specifier);
    const module = { exports: {} };
    modules.set(file, module);
    scriptOf(file).runInContext(context)(module, module.exports, require, file, dirname(file));
    return module.exports;
  }
  return run(entry);
}
