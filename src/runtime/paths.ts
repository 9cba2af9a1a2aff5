// Finds a registered module by a relative path, where there is no resolver or it does not know
// the extensions that the host tries.
import type { Registry } from './types';

const stemOf = (path: string): string =>
  path
    .replace(/\\/g, '/')
    .replace(/\?.*/, '')
    .replace(/(?:\/index)?\.[cm]?[jt]sx?$/, '');

function joined(from: string, specifier: string): string {
  const parts = from.split(/[\\/]/).slice(0, -1);
  for (const part of specifier.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

export function registeredNear(specifier: string, importer: string, { byId }: Registry): string[] {
  const path = specifier.startsWith('.') ? joined(importer, specifier) : specifier;
  const stems = [stemOf(path), stemOf(`${path}.js`)];
  return byId
    .values()
    .map(({ id }) => id)
    .filter((id) => stems.includes(stemOf(id)));
}
