// The `import.meta` of an ES copy.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toPosix } from '../../../../config/paths';
import { META_MODULE } from '../protocol';
import type { Capabilities, Namespace } from './capabilities';

const usualMetas = new WeakMap<Capabilities, Promise<Namespace>>();

/** What Vitest would give that file. */
export async function usualMetaOf(capabilities: Capabilities, file: string): Promise<Namespace> {
  const loading =
    usualMetas.get(capabilities) ?? capabilities.importShared(`/@id/${META_MODULE}`, file);
  usualMetas.set(capabilities, loading);

  const { env, ...defined } = (await loading).meta as Namespace;
  const place = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
  return { ...defined, ...(await capabilities.metaOf(toPosix(file))), ...place, env };
}

/** Vite starts a module by assigning `env` its values at that moment, which no stub would then change. */
export function withLastingEnv(meta: { env?: unknown }): object {
  const { env } = meta;
  return Object.defineProperty(meta, 'env', { get: () => env, set() {} });
}
