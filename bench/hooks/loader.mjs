import { createRequire } from 'node:module';

let inspect;

export function initialize(file) {
  ({ inspect } = createRequire(import.meta.url)(file));
}

export async function load(url, context, next) {
  const loaded = await next(url, context);
  if (loaded.format === 'module') inspect(String(loaded.source), 'module');
  return loaded;
}
