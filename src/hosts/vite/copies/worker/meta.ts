// The `import.meta` of an ES copy.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toPosix } from '../../../../config/paths';
import type { Namespace } from '../../../../copies/host';
import { createMemo } from '../../../vm/memo';
import { META_MODULE } from '../protocol';
import type { Internals } from './internals';

const usualMetas = createMemo<Promise<Namespace>>();

async function makeUsualMeta(internals: Internals, file: string): Promise<Namespace> {
  const ofEveryModule = (await internals.importShared(`/@id/${META_MODULE}`, file))
    .meta as Namespace;
  const place = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
  const ofFile = await internals.metaOf(toPosix(file));
  return { ...ofEveryModule, ...ofFile, ...place, env: ofEveryModule.env };
}

/** What Vitest would give that file. */
export const usualMetaOf = (internals: Internals, file: string): Promise<Namespace> =>
  usualMetas([file], () => makeUsualMeta(internals, file));

/** Vite starts a module by assigning `env` its values at that moment, which no stub would then change. */
export function withLastingEnv(meta: { env?: unknown }): object {
  const { env } = meta;
  return Object.defineProperty(meta, 'env', { get: () => env, set() {} });
}
