// Where this package is. The bundler decides which file holds this code, and how deep it lies.
import { basename, dirname, join, sep } from 'node:path';
import { startsWith } from '../shared/captured';

const folderOfCode = (folder: string): string =>
  ['dist', 'src'].includes(basename(folder)) || dirname(folder) === folder
    ? folder
    : folderOfCode(dirname(folder));

const CODE = folderOfCode(__dirname);

/** A path from the root of the package. */
export const ownFile = (path: string): string => join(CODE, '..', path);

const IN_CODE = CODE + sep;
const REGISTER = ownFile('register.cjs');
const LOADER = ownFile('loader.mjs');

export const isOwnFile = (file: string): boolean =>
  startsWith(file, IN_CODE) || file === REGISTER || file === LOADER;

const POSIX_CODE = `${CODE.split(sep).join('/')}/`;

/** The same, for a path as generated code writes it, with forward slashes. */
export const isOwnPath = (path: string): boolean => path.startsWith(POSIX_CODE);
