// The CommonJS hook. A file is transformed last, after every compiler and coverage tool, so that
// none of them sees generated code or puts it in a source map. pirates takes the `.js` files that no
// later hook will change. All else is taken at the last moment, in `Module.prototype._compile`.
//
// Outside `guarded`, nothing in this folder may use what a test can stub.
import { readFileSync } from 'node:fs';
import { isOwnFile } from '../../../../config/own-files';
import { acceptWrapper, isLoaderToBeReal, restubbed } from '../../../../isolation';
import { defineProperty } from '../../../../runtime/intrinsics';
import { setRunningModule } from '../../../../runtime/registry/modules';
import { joinBuildTool, noticeJestRunner } from '../../../tools-loading';
import { capabilities } from '../../capabilities';
import { NodeModule, type Compile, type Extension } from '../../internals';
import { isLoadingCopy, noteReasonOfFile, reasonOfFile } from '../../thread/loading';
import { guarded } from '../guard';
import { noteRequired } from '../required-modules';
import { compilationOf } from './compilation';
import { installPirates } from './pirates';

const { apply } = Reflect;

const THREW =
  'it threw while it was loading. To reach a file that fails as it starts, use load() with the option replace.';

/** A copy's dependency is read with the stubs set aside, but its body must see them. */
const needsStubsBack = (file: string): boolean => isLoadingCopy() && !isOwnFile(file);

function sendMjsThroughCompile(): void {
  const value: Extension = (module, file) =>
    module._compile(readFileSync(file, 'utf8'), file, 'module');
  // It is hidden, or require('./x') would start to find x.mjs.
  defineProperty(NodeModule._extensions, '.mjs', { value, enumerable: false });
}

export function installCommonJsHook(loadApi: Extension | undefined): void {
  const { prototype } = NodeModule;
  const nodeCompile = prototype._compile;
  const pirates = installPirates({
    hasNoLaterWrapper: () => prototype._compile === compileLast,
    loadApi,
  });

  const compileLast: Compile = function (givenCode, file, givenFormat) {
    if (isLoaderToBeReal()) return apply(nodeCompile, this, [givenCode, file, givenFormat]);

    const { code, format, isModule } =
      pirates.takeCompilation(this, file) ??
      compilationOf(file, givenCode, givenFormat, { looksUnchanged: false });
    const run = (): unknown => apply(nodeCompile, this, [code, file, format]);

    const outer = setRunningModule(this);
    // An error is not caught, since throwing it again would move the place that Node reports.
    let hasThrown = true;
    try {
      const result = needsStubsBack(file) ? restubbed(run) : run();
      hasThrown = false;
      if (isModule) guarded(file, '', () => noteRequired(file, this.exports));
      else joinBuildTool(file, this.exports);
      noticeJestRunner(file);
      return result;
    } finally {
      setRunningModule(outer);
      if (hasThrown && reasonOfFile(file) === undefined) noteReasonOfFile(file, THREW);
    }
  };
  prototype._compile = compileLast;
  acceptWrapper(nodeCompile, compileLast);

  if (capabilities.requiresMjsPastCompile) sendMjsThroughCompile();
}
