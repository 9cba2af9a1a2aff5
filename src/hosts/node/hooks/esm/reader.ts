// One module that Node's chain has loaded, as the pipeline takes it.
import type { LoadFnOutput, ResolveFnOutput } from 'node:module';
import { pathToFileURL } from 'node:url';
import { toPath } from '../../../../config/paths';
import type { HostModule, ResolveFile } from '../../../../pipeline/host';
import { SELF } from '../../channel/protocol';
import { describeFormat, textOf } from '../../formats';
import type { NextResolve } from './chain';

/** It may run under a test's stubs. */
export type ReadModule = (url: string, loaded: LoadFnOutput) => HostModule;

const fileOf = ({ url }: ResolveFnOutput): string => toPath(url);

/** The rest of the resolve chain, for the `export *` of a barrel. */
export function asFileResolver(next: NextResolve): ResolveFile {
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

  return (url, { format, source }) => ({
    file: toPath(url),
    code: textOf(source),
    // Node's own loader gives bytes, and a compiler gives text.
    looksUnchanged: typeof source !== 'string',
    self: SELF,
    runtime,
    ...describeFormat(format),
  });
}
