// Vitest rewrites `import.meta.env` before any plugin of the project's sees a file. The option `meta`
// must reach those reads all the same.
import { readOutline } from '../../../../pipeline/lazy-transform';
import type { Description } from '../../../../pipeline/for-copy';

/** What Vitest 3 writes for `import.meta`. */
const EARLY_META = '__vite_ssr_import_meta__';
/** What later majors write before it, so that the module's own `env` is never read. */
const WORKERS_ENV = 'globalThis.__vitest_worker__?.metaEnv ??';

export function withEarlyMeta(description: Description, file: string, code: string): Description {
  if (!description.outline || !code.includes(EARLY_META)) return description;
  const written = readOutline({ file, code: code.replaceAll(EARLY_META, 'import.meta') });
  const { importMetas = [], metaNames } = written ?? {};
  return { ...description, outline: { ...description.outline, importMetas, metaNames } };
}

/** Every offset stays as it is. */
export const readingOwnEnv = (code: string): string =>
  code.replaceAll(WORKERS_ENV, `${'undefined'.padEnd(WORKERS_ENV.length - 2)}??`);
