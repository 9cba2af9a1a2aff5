// Loads what is not mocked, and fails as Node does for what is not there.
import {
  isFailure,
  requireFrom,
  resolveVia,
  type Target,
  type Via,
} from '../../node/lookup/resolve';
import { awaited, type Steps } from '../../pipeline/steps';
import { tryModuleInfo } from '../plan/module-info';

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

let wantedReal: string | undefined;

/** Tells `mock()`, once, that this require is for the real module behind a mock. */
export function takeWishForReal(specifier: string): boolean {
  const isWanted = wantedReal === specifier;
  wantedReal = undefined;
  return isWanted;
}

/** A real module's exports, even while `mock()` has it replaced. Only `import` may need a wait. */
export function* loadReal(target: Target, via: Via): Steps<unknown> {
  if (via === 'import') {
    const options = target.id.endsWith('.json') ? { with: { type: 'json' } } : undefined;
    const namespace = yield* awaited<{ default: unknown }>(import(target.url, options));
    return tryModuleInfo(target, via).kind === 'module' ? namespace : namespace.default;
  }
  wantedReal = target.id;
  try {
    return requireFrom(__filename)(target.id);
  } finally {
    wantedReal = undefined;
  }
}
