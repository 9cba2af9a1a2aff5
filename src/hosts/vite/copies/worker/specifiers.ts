// Vite writes a URL in place of each specifier, and the plan goes by the specifiers.
import { cannotCopy } from '../../../../errors';
import type { Router } from '../../../../mocks/routes/types';
import type { ModuleInfo } from '../../../../mocks/modules';
import type { Modules } from './modules';

interface Specifiers {
  /** The specifier for which Vite has written `url`, if the copy's text has one. */
  writtenAs(importer: ModuleInfo, url: string): Promise<string | undefined>;
  /** Throws if a copy has run, and an import that was to be ours has not come to us. */
  assertAllRouted(importer: ModuleInfo): void;
}

const staticSpecifiersOf = (importer: ModuleInfo): string[] =>
  importer.outline()?.imports.map(({ from }) => from) ?? [];

/** All of a module's specifiers that lead where `url` does. */
export function specifiersLike(modules: Modules, importer: ModuleInfo, url: string): string[] {
  const written = [...staticSpecifiersOf(importer), ...(importer.outline()?.dynamicImports ?? [])];
  const urlBehind = (each: string): string | undefined =>
    modules.resolve(each, importer.target.id, 'import').target?.url;

  // Resolving these tells the URL of each, which spares the question for that.
  const urls = written.map(urlBehind);
  const wanted = urlBehind(url);
  // It leaves as it is what it cannot resolve.
  return written.filter((each, index) => each === url || (wanted && urls[index] === wanted));
}

export function createSpecifiers(modules: Modules, router: Router): Specifiers {
  const routed = new Map<ModuleInfo, string[]>();

  async function writtenAs(importer: ModuleInfo, url: string): Promise<string | undefined> {
    const specifiers = await modules.known(() => specifiersLike(modules, importer, url));
    routed.set(importer, [...(routed.get(importer) ?? []), ...specifiers]);
    return specifiers[0];
  }

  function assertAllRouted(importer: ModuleInfo): void {
    const isLost = (specifier: string): boolean =>
      !routed.get(importer)?.includes(specifier) &&
      router.route(importer, { specifier, via: 'import' }).to !== 'shared';
    const lost = staticSpecifiersOf(importer).find(isLost);
    if (lost === undefined) return;

    const why = `a later plugin has changed its import of '${lost}'. Put expropriate() last among the plugins.`;
    router.fail(cannotCopy(importer.target.id, why));
  }

  return { writtenAs, assertAllRouted };
}
