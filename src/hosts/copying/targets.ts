// What a runner's resolver has found, in the words of the mocks.
import { pathToFileURL } from 'node:url';
import type { Target } from '../../mocks/modules';

/** `query` starts with its `?`. */
export const fileTarget = (id: string, query = ''): Target => ({
  id,
  url: pathToFileURL(id).href + query,
});

export function builtinTarget(name: string): Target {
  const id = name.startsWith('node:') ? name : `node:${name}`;
  return { id, url: id };
}

export const queryOf = ({ url }: Target): string => /\?.*/s.exec(url)?.[0] ?? '';
