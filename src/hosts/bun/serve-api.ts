// Bun's engine drops the frame of a function that ends in a call, as `() => expropriate('./a.ts')`
// does. So the stack cannot say which file called, and each importer gets an API that knows it.
import { dirname } from 'node:path';
import { ownFile } from '../../config/own-files';
import { toPath } from '../../config/paths';
import { unresolvedModule } from '../../errors';
import { unstubbed } from '../../isolation';
import { Bun, type Build } from './plugin-api';

type Api = Record<string, (...args: unknown[]) => unknown>;

const NAMESPACE = 'expropriate-api';
const TAKE_SPECIFIERS = ['expropriate', 'replace', 'replaceImports'];
const { apply } = Reflect;

/** The importer whose call is under way. */
let caller: string | undefined;

function calledFrom(importer: string, method: Api[string]): Api[string] {
  return (...args) => {
    const outer = caller;
    caller = importer;
    try {
      return apply(method, undefined, args);
    } finally {
      caller = outer;
    }
  };
}

function apiFor(importer: string): object {
  const api = { ...(unstubbed(() => require(ownFile('dist/index.js'))) as Api) };
  for (const name of TAKE_SPECIFIERS) api[name] = calledFrom(importer, api[name]);
  return { ...api, default: api };
}

export function serveApi(build: Build): void {
  build.onResolve({ filter: /^expropriate$/ }, ({ importer }) => ({
    path: importer,
    namespace: NAMESPACE,
  }));
  build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
    loader: 'object',
    exports: apiFor(toPath(path)),
  }));
}

export function resolveFromCaller(specifier: string): string[] | undefined {
  if (caller === undefined) return undefined;
  try {
    return [Bun.resolveSync(specifier, dirname(caller))];
  } catch (error) {
    throw unresolvedModule(specifier, caller, (error as Error).message);
  }
}
