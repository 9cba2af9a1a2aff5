import { createRequire } from 'node:module';
import { ownFile } from '../config/own-files';
import type { FindPackage } from '../transform/types';

function resolveAlong(way: string[], start: string): string | undefined {
  try {
    return way.reduce((from, name) => createRequire(from).resolve(name), start);
  } catch {
    return undefined;
  }
}

/** Looks from the file, and then from where we are installed, since a linked file may be far from both. */
export function packagesFor(file: string): FindPackage {
  return (...way) => {
    const path = resolveAlong(way, file) ?? resolveAlong(way, ownFile('package.json'));
    return path === undefined ? undefined : createRequire(path)(path);
  };
}
