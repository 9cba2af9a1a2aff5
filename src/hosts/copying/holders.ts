// Which of a runner's modules hold a mock: those that took it, and all that import one of them.
import { passesMockOn } from '../../mocks/everywhere/holding';

export interface Importers {
  note(file: string, importer: string): void;
  of(file: string): Iterable<string>;
}

export function createImporters(): Importers {
  const byFile = new Map<string, Set<string>>();
  return {
    note: (file, importer) =>
      byFile.set(file, (byFile.get(file) ?? new Set<string>()).add(importer)),
    of: (file) => byFile.get(file) ?? [],
  };
}

/** `test` is the file that called `mock()`, which is not loaded again. */
export function holdersOf(takers: Iterable<string>, test: string, of: Importers['of']): string[] {
  const holders = new Set([...takers].filter((file) => passesMockOn(file, { test })));
  for (const held of holders) {
    for (const importer of of(held)) {
      if (passesMockOn(importer, { test, held })) holders.add(importer);
    }
  }
  return [...holders];
}
