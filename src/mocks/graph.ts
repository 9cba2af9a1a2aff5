// For `deep`: which modules lie on a path to a mock, and so must be instantiated again.
import { pathToFileURL } from 'node:url';
import { NodeModule } from '../hooks/node-module';
import { requestOf, type Request } from './keys';
import { edgesOf, tryUnitOf, type Unit } from './units';

export interface Graph {
  leadsToMock(unit: Unit): boolean;
}

export interface GraphRules {
  isMocked(request: Request): boolean;
  usesGlobals(unit: Unit): boolean;
}

/** What a module's text names and, once it has run, what it required by a computed name. */
function requestsOf(unit: Unit): Request[] {
  const importer = unit.target.id;
  const named = edgesOf(unit).map(({ specifier, via }) => requestOf(specifier, importer, via));
  const children = unit.outline()?.computed ? (NodeModule._cache[importer]?.children ?? []) : [];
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

  function explore(start: Unit): void {
    importers.set(start.target.id, []);
    for (const pending = [start]; pending.length > 0;) {
      const unit = pending.pop()!;
      const { id } = unit.target;
      if (unit.kind !== 'module' && unit.kind !== 'commonjs') continue;
      if (usesGlobals(unit)) mark(id);
      for (const request of requestsOf(unit)) {
        const { target, via } = request;
        if (isMocked(request)) mark(id);
        else if (target) {
          if (!importers.has(target.id)) {
            importers.set(target.id, []);
            pending.push(tryUnitOf(target, via, true));
          }
          importers.get(target.id)!.push(id);
          if (onPath.has(target.id)) mark(id);
        }
      }
    }
  }

  return {
    leadsToMock(unit) {
      if (!importers.has(unit.target.id)) explore(unit);
      return onPath.has(unit.target.id);
    },
  };
}
