// Hooks `.js` files through pirates, with a handler of ours on either side of it:
//
//   inFrontOfPirates → pirates → behindPirates → Node's handler → `_compile`
//
// The first sets the stubs aside for pirates' own code. The second puts them back for the user's,
// and saves the file's format, which pirates drops.
import path = require('node:path');
import { isOwnFile, ownFile } from '../../../../config/own-files';
import {
  acceptWrapper,
  isLoaderToBeReal,
  putStubsBack,
  searchStubs,
  setStubsAside,
  snapshotOf,
  unstubbed,
  type SetAside,
} from '../../../../isolation';
import { hasOwn } from '../../../../runtime/intrinsics';
import { capabilities } from '../../capabilities';
import { NodeModule, type Extension, type LoadedModule } from '../../internals';
import { isLoadingCopy } from '../../thread/loading';
import { compilationOf, type Compilation } from './compilation';

interface Settings {
  /** Whether our wrapper of `Module.prototype._compile` is still the outermost. */
  hasNoLaterWrapper(): boolean;
  /** Takes the place of Node's handler for our own API. */
  loadApi: Extension | undefined;
}

interface PiratesHook {
  /** What was made of a file that has just come through pirates, if this one has. */
  takeCompilation(module: LoadedModule, file: string): Compilation | undefined;
}

/** A file on its way through pirates. */
interface Passage {
  file: string;
  format: string | undefined;
  compilation?: Compilation;
}

const { apply } = Reflect;
const API_ENTRY = ownFile('dist/index.js');

/** All that pirates calls for a file. It is built in, so its version is known. */
const USED_BY_PIRATES = [
  { holder: Array.prototype, keys: ['indexOf'] },
  { holder: path, keys: ['extname', 'resolve'] },
];

export function installPirates({ hasNoLaterWrapper, loadApi }: Settings): PiratesHook {
  const { addHook } = require('pirates') as typeof import('pirates');
  const originals = snapshotOf(USED_BY_PIRATES);
  const extensions = NodeModule._extensions;
  const nodeHandler = extensions['.js'];
  /** The file that pirates has just agreed to take. */
  let matchedFile: string | undefined;
  let passage: Passage | undefined;
  let stubs: SetAside | undefined;

  function endPiratesTurn(): void {
    putStubsBack(stubs);
    stubs = undefined;
  }

  /** If no later hook has wrapped `_compile`, what pirates sees is what will run. */
  function isLastHookFor(file: string): boolean {
    const module = NodeModule._cache[file];
    if (!module || module.loaded || isOwnFile(file)) return false;
    return !hasOwn(module, '_compile') && hasNoLaterWrapper();
  }

  function matcher(file: string): boolean {
    matchedFile = isLastHookFor(file) ? file : undefined;
    return matchedFile !== undefined;
  }

  function saveFormatOf(module: LoadedModule): void {
    const throughPirates = module._compile;
    module._compile = function (code, file, format) {
      const outer = passage;
      passage = { file, format };
      try {
        return apply(throughPirates, this, [code, file]);
      } finally {
        passage = outer;
      }
    };
  }

  function onCode(code: string, file: string): string {
    const current = passage as Passage;
    const looksUnchanged = capabilities.hasOwnJsHandler;
    current.compilation = compilationOf(file, code, current.format, { looksUnchanged });
    return current.compilation.code;
  }

  const behindPirates: Extension = (module, file) => {
    endPiratesTurn();
    if (matchedFile === file) {
      matchedFile = undefined;
      saveFormatOf(module);
    }

    const handler = loadApi && file === API_ENTRY ? loadApi : nodeHandler;
    // Parts of expropriate, and the dependencies of a copy, load when a test may have stubbed `fs`.
    const needsRealFs = isLoadingCopy() || isOwnFile(file);
    if (needsRealFs) unstubbed(() => handler(module, file));
    else handler(module, file);
  };

  extensions['.js'] = behindPirates;
  // Only `.js`: a handler for another extension would make require('./x') start to find it.
  addHook(onCode, { exts: ['.js'], ignoreNodeModules: false, matcher });
  const piratesHandler = extensions['.js'];

  const inFrontOfPirates: Extension = (module, file) => {
    if (isLoaderToBeReal()) return nodeHandler(module, file);

    stubs = setStubsAside(originals);
    // A stub that is there for good would break pirates. The file is then taken in `_compile`.
    const handler = searchStubs(stubs, ({ isStuck }) => isStuck) ? behindPirates : piratesHandler;
    try {
      handler(module, file);
    } finally {
      endPiratesTurn();
    }
  };
  extensions['.js'] = inFrontOfPirates;
  acceptWrapper(nodeHandler, inFrontOfPirates);

  return {
    takeCompilation(module, file) {
      const compilation = passage?.file === file ? passage.compilation : undefined;
      if (!compilation) return undefined;

      passage = undefined;
      // pirates leaves a `_compile` on the module, which would show in `module` and skip later hooks.
      delete (module as Partial<LoadedModule>)._compile;
      return compilation;
    },
  };
}
