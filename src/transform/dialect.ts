import type { Dialect } from './types';

/** The extensions of files that hold JavaScript or TypeScript. */
export const SOURCE_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/;

/** Files whose scripts stand among markup. */
export const COMPONENT_FILE = /\.(?:vue|svelte)$/;

export const dialectOf = (file: string): Dialect => ({
  typescript: /\.(?:[cm]?ts|tsx)$/.test(file),
  jsx: /\.[jt]sx$/.test(file),
});
