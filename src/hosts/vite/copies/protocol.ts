// What a test's worker asks the plugin, which runs in Vitest's main process. Vite resolves and
// transforms only asynchronously, while `mock`, `loadSync` and a copy's `require` cannot wait. So the
// questions go over a socket of our own, and the worker blocks until it has the answer.
import type { RunnersDescription } from '../../vm/runner';

/** Vite's id for a module, and the URL by which a module runner asks for it. */
export interface Located {
  id: string;
  url: string;
}

export interface Asker {
  /** The name of Vite's environment or, in Vitest 3, the transform mode. */
  environment: string;
  /** Its pool gets each module through a file, which may hold more than the code. */
  readsFiles: boolean;
  testFile: string;
}

export interface Questions {
  resolve(question: Asker & { specifier: string; importer: string }): Located | null;
  describe(question: Asker & { id: string; replaced?: string[] }): RunnersDescription;
  code(question: Asker & { id: string }): string;
}

export type Question<Kind extends keyof Questions> = Omit<
  Parameters<Questions[Kind]>[0],
  keyof Asker
>;

/** Each message is one line of JSON. */
export type Message = [kind: keyof Questions, question: Asker];
export type Reply = { answer: unknown } | { failure: { message: string; code?: string } };

/** A module that exports its `import.meta`, which shows what Vitest puts on every module's. */
export const META_MODULE = 'virtual:expropriate-meta';
