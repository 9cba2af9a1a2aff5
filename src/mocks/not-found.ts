// The errors that Node gives for a module that is not there. The runners give the same codes.
import type { Via } from './modules';

function notFoundByImport(specifier: string, importer: string): Error {
  const what = /^[./]/.test(specifier) ? 'module' : 'package';
  const error = new Error(`Cannot find ${what} '${specifier}' imported from ${importer}`);
  return Object.assign(error, { code: 'ERR_MODULE_NOT_FOUND' });
}

function notFoundByRequire(specifier: string, importer: string): Error {
  const error = new Error(`Cannot find module '${specifier}'\nRequire stack:\n- ${importer}`);
  return Object.assign(error, { code: 'MODULE_NOT_FOUND', requireStack: [importer] });
}

export const notFound = (specifier: string, importer: string, via: Via): Error =>
  via === 'import' ? notFoundByImport(specifier, importer) : notFoundByRequire(specifier, importer);
