// For `deep`: which modules lie on a path to a mock, and so must be instantiated again.
import { pathToFileURL } from 'node:url';
import { NodeModule } from '../../node/node-module';
import { requestOf, type Request } from './keys';
import { edgesOf, tryModuleInfo, type ModuleInfo } from './module-info';

export interface Graph {
  leadsToMock(info: ModuleInfo): boolean;
}

export interface GraphRules {
  isMocked(request: Request): boolean;
  usesGlobals(info: ModuleInfo): boolean;
}

/** What a module's text names and, once it has run, what it required by a computed name. */
function requestsOf(info: ModuleInfo): Request[] {
  const importer = info.target.id;
  const named = edgesOf(info).map(({ specifier, via }) => requestOf(specifier, importer, via));
  const children = info.outline()?.computed ? (NodeModule._cache[importer]?.children ?? []) : [];
  return named.concat(
    children.map(({ filename: id }) => ({
      specifier: id,
      via: 'require',
      importer,
      target: { id, url: pathToFileURL(id).href },
    })),
  );
}

export function createGraph({ isMocked, usesGlobals }: GraphRules): Graph {
  const importers = new Map<string, string[]>();
  const onPath = new Set<string>();

  function mark(start: string): void {
    for (const pending = [start]; pending.length > 0;) {
      const id = pending.pop()!;
      if (!onPath.has(id)) pending.push(...importers.get(id)!);
      onPath.add(id);
    }
  }

  function explore(start: ModuleInfo): void {
    importers.set(start.target.id, []);
    for (const pending = [start]; pending.length > 0;) {
      const info = pending.pop()!;
      const { id } = info.target;
      if (info.kind !== 'module' && info.kind !== 'commonjs') continue;
      if (usesGlobals(info)) mark(id);
      for (const request of requestsOf(info)) {
        const { target, via } = request;
        if (isMocked(request)) mark(id);
        else if (target) {
          if (!importers.has(target.id)) {
            importers.set(target.id, []);
            pending.push(tryModuleInfo(target, via, true));
          }
          importers.get(target.id)!.push(id);
          if (onPath.has(target.id)) mark(id);
        }
      }
    }
  }

  return {
    leadsToMock(info) {
      if (!importers.has(info.target.id)) explore(info);
      return onPath.has(info.target.id);
    },
  };
}
