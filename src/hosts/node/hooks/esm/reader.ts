// One module that Node's chain has loaded, through the pipeline.
import type { LoadFnOutput, ResolveFnOutput } from 'node:module';
import { pathToFileURL } from 'node:url';
import { toPath } from '../../../../config/paths';
import type { ResolveFile } from '../../../../pipeline/host';
import type { Steps } from '../../../../pipeline/steps';
import { SELF } from '../../channel/protocol';
import { transformForNode, type Runnable } from '../../coverage/runnable';
import { describeFormat, textOf } from '../../formats';
import type { NextResolve } from './chain';

interface ReadOptions {
  /** The rest of the resolve chain, for the `export *` of a barrel. */
  nextResolve?: NextResolve;
  /** Present if the text is for copies. */
  copy?: { replace?: string[] };
}

export type ReadModule = (
  url: string,
  loaded: LoadFnOutput,
  options?: ReadOptions,
) => Steps<Runnable>;

const fileOf = ({ url }: ResolveFnOutput): string => toPath(url);

function asFileResolver(next: NextResolve): ResolveFile {
  return (specifier, from) => {
    const result = next(specifier, { parentURL: pathToFileURL(from).href, importAttributes: {} });
    return result instanceof Promise ? result.then(fileOf) : fileOf(result);
  };
}

/** `installer` is the URL of a module that makes the registry, for when no preload has. */
export function createReader(installer: string | undefined): ReadModule {
  const runtime =
    installer === undefined
      ? undefined
      : { module: installer, commonjs: installer, publishing: installer };

  return (url, { format, source }, { nextResolve, copy } = {}) => {
    const module = {
      file: toPath(url),
      code: textOf(source),
      // Node's own loader gives bytes, and a compiler gives text.
      looksUnchanged: typeof source !== 'string',
      self: SELF,
      replace: copy?.replace,
      wantsOutline: copy !== undefined,
      runtime,
      ...describeFormat(format),
    };
    return transformForNode(module, nextResolve && asFileResolver(nextResolve));
  };
}
