// Which modules must be instantiated again: those from which an import leads to something that
// the load changes.
import { instanceKey, type ModuleInfo } from './module-info';

export interface Visit {
  /** The load changes this module itself. */
  isChanged: boolean;
  /** What it imports for real. */
  dependencies: ModuleInfo[];
}

/** Gives the test for one module. It explores what lies below a module when it is first asked. */
export function createGraph(visit: (info: ModuleInfo) => Visit): (info: ModuleInfo) => boolean {
  const importers = new Map<string, string[]>();
  const onPath = new Set<string>();

  function mark(start: string): void {
    for (const pending = [start]; pending.length > 0;) {
      const key = pending.pop()!;
      if (!onPath.has(key)) pending.push(...importers.get(key)!);
      onPath.add(key);
    }
  }

  function explore(start: ModuleInfo): void {
    importers.set(instanceKey(start), []);
    for (const pending = [start]; pending.length > 0;) {
      const info = pending.pop()!;
      const key = instanceKey(info);
      const { isChanged, dependencies } = visit(info);
      if (isChanged) mark(key);
      for (const dependency of dependencies) {
        const below = instanceKey(dependency);
        if (!importers.has(below)) {
          importers.set(below, []);
          pending.push(dependency);
        }
        importers.get(below)!.push(key);
        if (onPath.has(below)) mark(key);
      }
    }
  }

  return (info) => {
    if (!importers.has(instanceKey(info))) explore(info);
    return onPath.has(instanceKey(info));
  };
}
