// The `import.meta` of an ES copy.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Namespace } from '../../../../copies/host';
import { createMemo } from '../../../vm/memo';
import { ID_PREFIX, META_MODULE } from '../protocol';
import { pathOfModule, testFile, type Internals } from './internals';

type Resolve = (specifier: string, parent?: string) => string;

type Kind = { isExternal: boolean };

let metaModule: Promise<Namespace> | undefined;

const usualMetas = createMemo<Promise<Namespace>>();

/** What Vitest would give that module. What it leaves to Node has no `env`. */
export const usualMetaOf = (internals: Internals, id: string, kind: Kind): Promise<Namespace> =>
  usualMetas([id], () => makeUsualMeta(internals, id, kind));

async function makeUsualMeta(
  internals: Internals,
  id: string,
  { isExternal }: Kind,
): Promise<Namespace> {
  const file = pathOfModule(id);
  const url = pathToFileURL(file).href;
  metaModule ??= internals.importShared(ID_PREFIX + META_MODULE, testFile());
  const { resolve, env, ...others } = (await metaModule).meta as Namespace;
  const resolveHere: Resolve = (specifier, parent = url) => (resolve as Resolve)(specifier, parent);

  const ofFile = { url, filename: file, dirname: dirname(file) };
  return {
    ...(!isExternal && { ...others, env }),
    ...ofFile,
    ...(resolve ? { resolve: resolveHere } : {}),
  };
}

/** Vite starts a module by assigning `env` its values at that moment, which no stub would then change. */
export function withLastingEnv(meta: { env?: unknown }): object {
  const { env } = meta;
  return Object.defineProperty(meta, 'env', { get: () => env, set() {} });
}
