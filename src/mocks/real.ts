// Loads what is not mocked, and fails as Node does for what is not there.
import { isFailure, resolveVia, type Via } from '../hooks/resolve';

export function notFound(specifier: string, importer: string, via: Via): Error {
  const error: NodeJS.ErrnoException & { requireStack?: string[] } =
    via === 'import'
      ? new Error(
          `Cannot find ${/^[./]/.test(specifier) ? 'module' : 'package'} '${specifier}' imported from ${importer}`,
        )
      : new Error(`Cannot find module '${specifier}'\nRequire stack:\n- ${importer}`);
  error.code = via === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND';
  if (via === 'require') error.requireStack = [importer];
  return error;
}

export function importReal(
  specifier: string,
  importer: string,
  options?: ImportCallOptions,
): Promise<unknown> {
  const target = resolveVia(specifier, importer, 'import');
  if (!isFailure(target)) return import(target.url, options);
  const error: NodeJS.ErrnoException = new Error(target.failure.message);
  error.code = target.failure.code;
  return Promise.reject(error);
}
