// Which modules must be instantiated again: those from which an import leads to something that
// the load changes.
import { instanceKey, type ModuleInfo } from '../modules';

export interface Visit {
  /** The load changes this module itself. */
  isChanged: boolean;
  /** What it imports for real. */
  dependencies: ModuleInfo[];
}

/** The modules of one group are instantiated again together, or not at all. */
export type GroupOf = (dependency: ModuleInfo, importer: ModuleInfo) => string | undefined;

interface Vertex {
  info: ModuleInfo;
  importers: Vertex[];
  leadsToChange: boolean;
}

/** Marks a module and all that lead to it. Neither walk recurses, since a graph may be very deep. */
function markWithImporters(start: Vertex): void {
  const pending = [start];
  for (let vertex = pending.pop(); vertex; vertex = pending.pop()) {
    if (!vertex.leadsToChange) pending.push(...vertex.importers);
    vertex.leadsToChange = true;
  }
}

function link(importer: Vertex, below: Vertex): void {
  below.importers.push(importer);
  if (below.leadsToChange) markWithImporters(importer);
}

/** Gives the test for one module. It explores what lies below a module when it is first asked. */
export function createGraph(
  visit: (info: ModuleInfo) => Visit,
  groupOf: GroupOf,
): (info: ModuleInfo) => boolean {
  const vertices = new Map<string, Vertex>();
  const firstOfGroup = new Map<string, Vertex>();

  /** A module that is new goes on the list of those to visit. */
  function vertexOf(info: ModuleInfo, unvisited: Vertex[]): Vertex {
    const known = vertices.get(instanceKey(info));
    if (known) return known;

    const vertex = { info, importers: [], leadsToChange: false };
    vertices.set(instanceKey(info), vertex);
    unvisited.push(vertex);
    return vertex;
  }

  function join(group: string, vertex: Vertex): void {
    const first = firstOfGroup.get(group) ?? vertex;
    firstOfGroup.set(group, first);
    link(first, vertex);
    link(vertex, first);
  }

  function explore(unvisited: Vertex[]): void {
    for (let vertex = unvisited.pop(); vertex; vertex = unvisited.pop()) {
      const { isChanged, dependencies } = visit(vertex.info);
      if (isChanged) markWithImporters(vertex);

      for (const dependency of dependencies) {
        const below = vertexOf(dependency, unvisited);
        link(vertex, below);
        const group = groupOf(dependency, vertex.info);
        if (group !== undefined) join(group, below);
      }
    }
  }

  return (info) => {
    const unvisited: Vertex[] = [];
    const vertex = vertexOf(info, unvisited);
    explore(unvisited);
    return vertex.leadsToChange;
  };
}
