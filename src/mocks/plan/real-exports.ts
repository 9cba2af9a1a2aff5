// What a real module exports, found without running it.
import { readTextOrEmpty } from '../../config/files';
import { commonJsExportNames } from '../../pipeline/commonjs-names';
import { namesNeededFrom, outlineOnDisk } from '../../pipeline/on-disk';
import type { ModuleHost } from '../host';
import { viaOfKind, type ModuleInfo, type Request } from '../modules';
import { tryToInspect } from './inspect';
import type { Key } from './keys';

interface ExportedNames {
  names: string[];
  /** False if there may be more, as when a file on the way could not be read. */
  isComplete: boolean;
}

export function dependencyOf(
  host: ModuleHost,
  info: ModuleInfo,
  specifier: string,
): ModuleInfo | undefined {
  const via = viaOfKind(info);
  const { target } = host.resolve(specifier, info.target.id, via);
  return target && tryToInspect(host, target, via);
}

/** The names besides `default` that ESM may import from what is not an ES module. */
function namesOfWhole(host: ModuleHost, info: ModuleInfo, seen: Set<string>): string[] {
  const { id } = info.target;
  if (info.kind === 'builtin') return Object.keys(process.getBuiltinModule(id) as object);
  if (info.kind !== 'commonjs') return [];

  // It may be written as an ES module, of which a compiler makes CommonJS.
  const text = readTextOrEmpty(id);
  const outline = text.includes('export ') ? outlineOnDisk(id, text) : undefined;
  const { exports = [], stars = [] } = outline ?? {};
  const ofStars = stars.flatMap(
    (specifier) => exportsOfStar(host, dependencyOf(host, info, specifier), seen).names,
  );
  return [...commonJsExportNames(id), ...exports, ...ofStars];
}

/** What one `export *` adds. */
function exportsOfStar(
  host: ModuleHost,
  other: ModuleInfo | undefined,
  seen: Set<string>,
): ExportedNames {
  if (!other) return { names: [], isComplete: false };
  if (seen.has(other.target.id)) return { names: [], isComplete: true };

  const { names, isComplete } = exportsOf(host, other, seen);
  return {
    names: names.filter((name) => name !== 'default'),
    // CommonJS may have more names, but a star passes on only those that were found here.
    isComplete: isComplete || other.kind !== 'module',
  };
}

export function exportsOf(
  host: ModuleHost,
  info: ModuleInfo,
  seen = new Set<string>(),
): ExportedNames {
  if (info.standsFor) return exportsOf(host, info.standsFor);
  seen.add(info.target.id);
  if (info.kind !== 'module') {
    return {
      names: [...new Set(['default', ...namesOfWhole(host, info, seen)])],
      isComplete: false,
    };
  }
  const outline = info.outline();
  if (!outline) return { names: [], isComplete: false };

  const stars = outline.stars.map((specifier) =>
    exportsOfStar(host, dependencyOf(host, info, specifier), seen),
  );
  const names = [...outline.exports, ...info.published, ...stars.flatMap((star) => star.names)];
  // The host's own mock may have any other name too.
  const isComplete = !info.isMockedByHost && stars.every((star) => star.isComplete);
  return { names: [...new Set(names)], isComplete };
}

/**
 * For `import * as`, `export *` and `import()`, a compiler copies the own keys of what it has required. A
 * Proxy has none, so this gives the names to ask it for. It gives nothing for any other importer.
 */
export function namesCopiedBy(host: ModuleHost, request: Request): string[] | undefined {
  const { specifier, importer, target } = request;
  const { imports = [], dynamicImports = [] } = outlineOnDisk(importer) ?? {};
  const takesAll = imports.some((each) => each.from === specifier && each.takesAll);
  if (!takesAll && !dynamicImports.includes(specifier)) return undefined;

  const real = target ? exportsOf(host, tryToInspect(host, target, 'require')).names : [];
  return [...namesNeededFrom(specifier, importer), ...real.filter((name) => name !== 'default')];
}

/** The other names under which an ES module exports the value of this one, as far as its text shows. */
export function aliasesOf(info: ModuleInfo, name: string): string[] {
  const group = info.outline()?.aliases.find((names) => names.includes(name));
  return group?.filter((each) => each !== name) ?? [];
}

/** The names of its default in the ES half of a package. They are none if there is no such half. */
export function defaultAliasesInOtherHalf(
  host: ModuleHost,
  { text, owner, isPackage }: Key,
): string[] {
  const target = isPackage ? host.resolve(text, owner, 'import').target : undefined;
  const info = target && tryToInspect(host, target, 'import');
  return info?.kind === 'module' ? aliasesOf(info, 'default') : [];
}

/** The exports that stand in that list of the outline of whichever module declares them. */
export function exportsListedAs(
  list: 'reassigned' | 'counters',
  host: ModuleHost,
  root: ModuleInfo,
): Set<string> {
  const byModule = new Map<string, Set<string>>();

  function collect(info: ModuleInfo | undefined, seen: Set<string>): Set<string> {
    const outline = info?.kind === 'module' ? info.outline() : undefined;
    if (!info || !outline) return new Set();
    const { id } = info.target;
    const names = byModule.get(id) ?? new Set(outline[list]);
    byModule.set(id, names);
    if (seen.has(id)) return names;
    seen.add(id);

    const listedIn = (specifier: string): Set<string> =>
      collect(dependencyOf(host, info, specifier), seen);
    for (const [name, specifier, imported] of outline.reexports) {
      if (imported !== '*' && listedIn(specifier).has(imported)) names.add(name);
    }
    for (const name of outline.stars.flatMap((specifier) => [...listedIn(specifier)])) {
      if (name !== 'default' && !outline.exports.includes(name)) names.add(name);
    }
    return names;
  }

  // In a cycle of barrels, a name may take several rounds to reach them all.
  const count = (): number => [...byModule.values()].reduce((sum, { size }) => sum + size, 0);
  for (;;) {
    const before = count();
    const names = collect(root, new Set());
    if (count() === before) return names;
  }
}
