import type { ModuleHost, InspectOptions } from '../host';
import {
  instanceKey,
  type ModuleInfo,
  type Target,
  type Via,
  type Attributes,
  type Request,
} from '../modules';

/** It gives the same object for one instance, however that is asked for. */
export type Inspector = (target: Target, via: Via) => ModuleInfo;

/** For a module that has no text to read. */
export function withoutText(target: Target, kind: ModuleInfo['kind'], why?: string): ModuleInfo {
  return {
    target,
    kind,
    outline: () => undefined,
    published: [],
    whyOutOfReach: () => why,
  };
}

/** A mock of the host's own is a namespace to an import, whatever it stands for. */
function asNamespace(info: ModuleInfo): ModuleInfo {
  if (info.kind === 'module') return info;
  return { ...info, kind: 'module', outline: () => undefined, standsFor: info };
}

/** For a module that may never have to load, so that one which cannot compile is no error yet. */
export function tryToInspect(
  host: ModuleHost,
  target: Target,
  via: Via,
  options?: InspectOptions,
): ModuleInfo {
  try {
    const info = host.inspect(target, via, options);
    return info.isMockedByHost && via === 'import' ? asNamespace(info) : info;
  } catch {
    return withoutText(target, 'other');
  }
}

export function createInspector(
  host: ModuleHost,
  root: ModuleInfo,
  options: InspectOptions,
): Inspector {
  const byInstance = new Map([[instanceKey(root), root]]);
  const byUrl = { import: new Map<string, ModuleInfo>(), require: new Map<string, ModuleInfo>() };

  return (target, via) => {
    const known = byUrl[via].get(target.url);
    if (known) return known;

    const inspected = tryToInspect(host, target, via, options);
    const info = byInstance.get(instanceKey(inspected)) ?? inspected;
    byInstance.set(instanceKey(info), info);
    byUrl[via].set(target.url, info);
    return info;
  };
}

/** Every dependency of a module, whether it loads at once or later. */
export function requestsOf(host: ModuleHost, info: ModuleInfo): Request[] {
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
