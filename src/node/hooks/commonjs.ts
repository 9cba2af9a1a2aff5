// The CommonJS hook. A file is transformed last, after every compiler and coverage tool, so that
// none of them sees generated code or puts it in a source map.
import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isOwnFile } from '../../config/own-files';
import { hasOwn } from '../../runtime/intrinsics';
import { capabilities } from '../capabilities';
import {
  describeFormat,
  transformWithCoverage,
  sharedText,
  wasHandedOver,
} from '../coverage/with-coverage';
import { isWorkingPrivately, restubbed, unstubbed } from '../../pipeline/isolation';
import { NodeModule, type Compile, type Extension, type LoadedModule } from '../node-module';
import { toPath } from '../paths';
import { isLoadingCopy, nodeRegistry } from '../state';
import { runSync } from '../../pipeline/steps';

const isOurs = (file: string): boolean => isWorkingPrivately() || isOwnFile(file);

function transformed(
  code: string,
  name: string,
  format: string | undefined,
  looksUnchanged = false,
): string {
  const file = toPath(name);
  if (isOurs(file) || wasHandedOver(file, code)) return code;
  // Where require() loads an ES module, no resolve hook may run, so it names itself by URL.
  const self = format?.startsWith('commonjs') ? undefined : pathToFileURL(file).href;
  const runnable = runSync(
    transformWithCoverage({ file, code, self, looksUnchanged, ...describeFormat(format) }),
  );
  const { skipped } = nodeRegistry().hooks;
  if (runnable.skipped === undefined) skipped.delete(file);
  else skipped.set(file, runnable.skipped);
  return sharedText(file, runnable, false);
}

/** No later hook has wrapped this module's `_compile`, so what pirates sees is what will run. */
function isLastHook(file: string): boolean {
  const module = NodeModule._cache[file];
  return module !== undefined && !module.loaded && !hasOwn(module, '_compile') && !isOurs(file);
}

export function installCommonJsHook(): void {
  const { addHook } = require('pirates') as typeof import('pirates');
  const registry = nodeRegistry();
  const { _extensions: extensions, prototype } = NodeModule;
  const [loadJs, compile] = [extensions['.js'], prototype._compile];
  /** The file on its way through pirates, which drops the format. */
  let passing: { file: string; format?: string } | undefined;
  let hooked: string | undefined;

  const keepFormat: Extension = (module, file) => {
    if (hooked === file) {
      hooked = undefined;
      const throughPirates = module._compile;
      module._compile = function (code, name, format) {
        const outer = passing;
        passing = { file: name, format };
        try {
          return throughPirates.call(this, code, name);
        } finally {
          passing = outer;
          delete (module as Partial<LoadedModule>)._compile;
        }
      };
    }
    // Parts of expropriate, and the dependencies of a copy, load when a test may have stubbed `fs`.
    if (isOwnFile(file) || isLoadingCopy()) unstubbed(() => loadJs(module, file));
    else loadJs(module, file);
  };
  extensions['.js'] = keepFormat;
  if (capabilities.requiresMjsPastCompile) {
    extensions['.mjs'] = (module, file) =>
      module._compile(readFileSync(file, 'utf8'), file, 'module');
  }

  // Only `.js`: a handler for another extension would make require('./x') start to find it.
  addHook((code, file) => transformed(code, file, passing?.format, capabilities.hasOwnJsHandler), {
    exts: ['.js'],
    ignoreNodeModules: false,
    matcher(file) {
      hooked = isLastHook(file) ? file : undefined;
      return hooked !== undefined;
    },
  });

  // Other extensions, and files that a later hook compiles, arrive here without passing pirates.
  const compileLast: Compile = function (this: LoadedModule, code, file, format, ...rest: []) {
    const done = passing?.file === file ? passing : undefined;
    if (done) passing = undefined;
    const text =
      done || typeof code !== 'string' || !isAbsolute(file)
        ? code
        : transformed(code, file, format);
    const outer = registry.running;
    registry.running = this;
    try {
      const run = (): unknown =>
        compile.call(this, text, file, done ? done.format : format, ...rest);
      return isLoadingCopy() && !isOurs(file) ? restubbed(run) : run();
    } finally {
      registry.running = outer;
    }
  };
  prototype._compile = compileLast;
}
