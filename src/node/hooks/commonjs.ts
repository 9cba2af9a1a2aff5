// The CommonJS hook. A file is transformed last, after every compiler and coverage tool, so that
// none of them sees generated code or puts it in a source map. Outside `withBuiltins`, nothing here
// may use what a test can stub.
import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { isOwnFile, ownFile } from '../../config/own-files';
import {
  isWorkingPrivately,
  leaveBuiltins,
  restubbed,
  stuckBuiltin,
  unstubbed,
  withBuiltins,
} from '../../pipeline/isolation';
import { runSync } from '../../pipeline/steps';
import { defineProperty, hasOwn } from '../../runtime/intrinsics';
import { capabilities } from '../capabilities';
import type { CodeCache } from '../code-cache';
import {
  describeFormat,
  sharedText,
  transformWithCoverage,
  wasHandedOver,
} from '../coverage/with-coverage';
import { NodeModule, type Compile, type Extension, type LoadedModule } from '../node-module';
import { toPath } from '../paths';
import { isLoadingCopy, nodeRegistry } from '../state';
import { guarded } from './guard';
import { noteNamespace, selfUnderRequire } from './required-modules';

const { apply } = Reflect;

/** What Node is to compile. */
interface Compilation {
  code: string;
  format?: string;
  isModule?: boolean;
}

const API_ENTRY = ownFile('dist/index.js');

const THREW =
  'it threw while it was loading. To reach a file that fails as it starts, use load() with the option replace.';

function transformed(
  code: string,
  name: string,
  format: string | undefined,
  looksUnchanged = false,
): Compilation {
  const { hooks } = nodeRegistry();
  const work = (): Compilation | undefined => {
    const file = toPath(name);
    if (!isAbsolute(file) || isOwnFile(file) || wasHandedOver(file, code)) return undefined;
    const self = selfUnderRequire(file, format);
    const runnable = runSync(
      transformWithCoverage({ file, code, self, looksUnchanged, ...describeFormat(format) }),
    );
    if (runnable.skipped === undefined) hooks.skipped.delete(file);
    else hooks.skipped.set(file, runnable.skipped);
    const isModule = runnable.skipped === undefined && runnable.format === 'module';
    if (isModule) hooks.startResolving?.();
    return {
      code: sharedText(file, runnable, false),
      format: runnable.formatForNode(format),
      isModule,
    };
  };
  return (isWorkingPrivately() ? undefined : guarded(name, code, work)) ?? { code, format };
}

export function installCommonJsHook(ownCode: CodeCache | undefined): void {
  const { addHook } = require('pirates') as typeof import('pirates');
  const registry = nodeRegistry();
  const { _extensions: extensions, prototype } = NodeModule;
  const [loadJs, compile] = [extensions['.js'], prototype._compile];
  /** The file on its way through pirates, which drops the format. */
  let passing: { file: string; format?: string; done?: Compilation } | undefined;
  let hooked: string | undefined;

  /** No later hook has wrapped `_compile`, so what pirates sees is what will run. */
  function isLastHook(file: string): boolean {
    const module = NodeModule._cache[file];
    const isPlain =
      module !== undefined && !hasOwn(module, '_compile') && prototype._compile === compileLast;
    return isPlain && !module.loaded && !isOwnFile(file);
  }

  const behindPirates: Extension = (module, file) => {
    // Parts of expropriate, and the dependencies of a copy, load when a test may have stubbed `fs`.
    const needsRealFs = isLoadingCopy() || isOwnFile(file);
    const load = ownCode && file === API_ENTRY ? ownCode.run : loadJs;
    leaveBuiltins();
    if (hooked === file) {
      hooked = undefined;
      const throughPirates = module._compile;
      module._compile = function (code, name, format) {
        const outer = passing;
        passing = { file: name, format };
        try {
          return apply(throughPirates, this, [code, name]);
        } finally {
          passing = outer;
        }
      };
    }
    if (needsRealFs) unstubbed(() => load(module, file));
    else loadJs(module, file);
  };
  extensions['.js'] = behindPirates;
  if (capabilities.requiresMjsPastCompile) {
    const value: Extension = (module, file) =>
      module._compile(readFileSync(file, 'utf8'), file, 'module');
    // Hidden, or require('./x') would start to find x.mjs.
    defineProperty(extensions, '.mjs', { value, enumerable: false });
  }

  const onFile = (code: string, file: string): string =>
    (passing!.done = transformed(code, file, passing!.format, capabilities.hasOwnJsHandler)).code;
  // Only `.js`: a handler for another extension would make require('./x') start to find it.
  addHook(onFile, {
    exts: ['.js'],
    ignoreNodeModules: false,
    matcher(file) {
      hooked = isLastHook(file) ? file : undefined;
      return hooked !== undefined;
    },
  });
  const viaPirates = extensions['.js'];
  extensions['.js'] = (module, file) =>
    withBuiltins(() =>
      stuckBuiltin() === undefined
        ? viaPirates(module, file)
        : restubbed(() => loadJs(module, file)),
    );

  // Other extensions, and files that a later hook compiles, arrive here without passing pirates.
  const compileLast: Compile = function (this: LoadedModule, given, file, format) {
    const done = passing?.file === file ? passing.done : undefined;
    if (done) {
      passing = undefined;
      delete (this as Partial<LoadedModule>)._compile;
    }
    const isText = typeof given === 'string';
    const {
      code,
      format: final,
      isModule,
    } = done ?? (isText ? transformed(given, file, format) : { code: given, format });
    const outer = registry.running;
    registry.running = this;
    let hasThrown = true;
    try {
      const run = (): unknown => apply(compile, this, [code, file, final]);
      const isUsers =
        isLoadingCopy() && !isWorkingPrivately() && !withBuiltins(() => isOwnFile(file));
      const result = isUsers ? restubbed(run) : run();
      hasThrown = false;
      if (isModule) guarded(file, '', () => noteNamespace(file, this.exports));
      return result;
    } finally {
      registry.running = outer;
      if (hasThrown && !registry.hooks.skipped.has(file)) registry.hooks.skipped.set(file, THREW);
    }
  };
  prototype._compile = compileLast;
}
