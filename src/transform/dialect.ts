import type { Dialect } from './types';

/** The extensions of files that hold JavaScript or TypeScript. */
export const SOURCE_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/;

export const dialectOf = (file: string): Dialect => ({
  typescript: /\.(?:[cm]?ts|tsx)$/.test(file),
  jsx: /\.[jt]sx$/.test(file),
});
