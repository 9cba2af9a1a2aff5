/** The error that Node gives for a module that is not there. */
export function notFound(specifier: string, importer: string, via: 'import' | 'require'): Error {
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
