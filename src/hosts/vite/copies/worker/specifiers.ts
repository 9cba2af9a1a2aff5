import type { Modules } from './modules';

/** Vite has written `url` in place of a specifier. This finds which of a module's own that was. */
export function writtenSpecifier(
  modules: Modules,
  url: string,
  importer: string,
  specifiers: string[],
): string | undefined {
  // It leaves a builtin as it is, and what it cannot resolve.
  if (specifiers.includes(url)) return url;

  const urlBehind = (each: string): string | undefined =>
    modules.resolve(each, importer, 'import').target?.url;
  const wanted = urlBehind(url);
  return wanted === undefined ? undefined : specifiers.find((each) => urlBehind(each) === wanted);
}
