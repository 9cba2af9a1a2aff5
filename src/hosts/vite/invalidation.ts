// A dev server, and so Vitest, keeps each module's transform until that module is edited. Ours also
// depends on the options, and may depend on other files.
import { basename, normalize } from 'node:path';
import { readText } from '../../config/files';
import { addUnder } from '../../shared/sets';
import type { Manner } from '../bundlers/rollup-hooks';

interface ModuleGraph {
  getModuleById(id: string): object | undefined;
  invalidateModule(module: object): void;
  invalidateAll(): void;
}

export interface Server {
  watcher: {
    add(files: string[]): void;
    prependListener(event: 'change' | 'add' | 'unlink', listener: (file: string) => void): void;
  };
  moduleGraph: ModuleGraph;
  /** From Vite 6. */
  environments?: Record<string, { moduleGraph: ModuleGraph }>;
}

interface Options {
  file(): string | undefined;
  /** Reads them again, and says whether they have changed. */
  reread(): boolean;
  /** Has them read again when they are next needed. */
  forget(): void;
}

interface Invalidation extends Pick<Manner, 'watch'> {
  configureServer(server: Server): void;
}

export function createInvalidation(options: Options): Invalidation {
  /** The ids of the modules that depend on each file. */
  const dependants = new Map<string, Set<string>>();
  const servers: Server[] = [];

  function graphs(): ModuleGraph[] {
    const owners = servers.flatMap((server) => Object.values(server.environments ?? [server]));
    return owners.map(({ moduleGraph }) => moduleGraph);
  }

  // Vite would only refresh the imports of an importer, and keep the rest of its text.
  function invalidate(id: string): void {
    for (const graph of graphs()) {
      const module = graph.getModuleById(id);
      if (module) graph.invalidateModule(module);
    }
  }

  function onEdit(file: string): void {
    dependants.get(normalize(file))?.forEach(invalidate);
    if (basename(file) !== 'package.json') return;

    // A save empties the file first, and the watcher may report that and not the text that follows.
    const isBeingSaved = readText(file) === '';
    if (isBeingSaved) options.forget();
    if (isBeingSaved || options.reread()) graphs().forEach((graph) => graph.invalidateAll());
  }

  return {
    configureServer(server) {
      servers.push(server);
      const file = options.file();
      if (file) server.watcher.add([file]);
      for (const event of ['change', 'add', 'unlink'] as const) {
        server.watcher.prependListener(event, onEdit);
      }
    },

    watch(_, id, inputs) {
      for (const file of inputs.map(normalize)) {
        addUnder(dependants, file, id);
      }
      for (const server of servers) server.watcher.add(inputs);
    },
  };
}
