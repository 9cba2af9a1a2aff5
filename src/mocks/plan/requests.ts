import type { CopyHost } from '../host';
import type { Attributes, ModuleInfo, Request, Via } from '../modules';

/** Every dependency of a module, whether it loads at once or later. */
export function requestsOf(host: CopyHost, info: ModuleInfo): Request[] {
  const outline = info.outline();
  if (!outline) return [];
  const importer = info.target.id;

  function requestOf(specifier: string, via: Via, attributes?: Attributes): Request {
    const { target } = host.resolve(specifier, importer, via, attributes);
    return { specifier, via, importer, target };
  }

  // The text does not name these, but the shared instance may have required them already.
  const computed = outline.computed ? host.requiredBy(importer) : [];
  return [
    ...outline.imports.map(({ from, attributes }) => requestOf(from, 'import', attributes)),
    ...outline.dynamicImports.map((specifier) => requestOf(specifier, 'import')),
    ...outline.requires.map((specifier) => requestOf(specifier, 'require')),
    ...computed.map((target): Request => ({
      specifier: target.id,
      via: 'require',
      importer,
      target,
    })),
  ];
}
