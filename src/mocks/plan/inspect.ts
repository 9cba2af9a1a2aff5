import type { Outline } from '../../transform/types';
import { NOT_YET, type InspectOptions, type ModuleHost, type Resolver } from '../host';
import {
  assertHostAnswered,
  instanceKey,
  type Attributes,
  type ModuleInfo,
  type Request,
  type Target,
  type Via,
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
  } catch (error) {
    assertHostAnswered(error);
    // With no reason it would be warned of, in a rehearsal that does not count.
    return withoutText(target, 'other', error === NOT_YET ? NOT_YET.message : undefined);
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

/** The dependencies that a file's text names, whether they load at once or later. */
export function requestsInText(
  host: Resolver,
  importer: string,
  outline: Outline | undefined,
): Request[] {
  if (!outline) return [];

  function requestOf(specifier: string, via: Via, attributes?: Attributes): Request {
    const { target } = host.resolve(specifier, importer, via, attributes);
    return { specifier, via, importer, target };
  }

  return [
    ...outline.imports.map(({ from, attributes }) => requestOf(from, 'import', attributes)),
    ...outline.dynamicImports.map((specifier) => requestOf(specifier, 'import')),
    ...outline.requires.map((specifier) => requestOf(specifier, 'require')),
  ];
}

/** Those, and what the shared instance has required by a computed name. */
export function requestsOf(host: ModuleHost, info: ModuleInfo): Request[] {
  const outline = info.outline();
  const importer = info.target.id;
  const required = outline?.computed ? host.requiredBy(importer) : [];
  const computed = required.map((target): Request => ({
    specifier: target.id,
    via: 'require',
    importer,
    target,
  }));
  return [...requestsInText(host, importer, outline), ...computed];
}
