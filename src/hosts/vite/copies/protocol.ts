// What a test's worker asks the plugin, which runs in Vitest's main process.
//
// A question travels over Vitest's own channel, as an id for Vite to resolve, and its answer is the id that
// it resolves to. `mock` and `loadSync` cannot await that, so for them both travel in files.
import { isAbsolute, posix } from 'node:path';
import type { RunnersDescription } from '../../vm/runner';

export interface Asker {
  /** See `Provided`. */
  project: number;
  /** The name of Vite's environment or, in Vitest 3, the transform mode. */
  environment: string;
  /** Its pool gets each module through a file, which may hold more than the code. */
  readsFiles: boolean;
  testFile: string;
}

export interface Described extends RunnersDescription {
  /** The ids that its imports resolve to. */
  resolved?: [specifier: string, id: string | null][];
  /** For CommonJS, which a copy may require when nothing can be awaited. */
  code?: string;
}

export interface Questions {
  /** It gives Vite's id. */
  resolve(specifier: string, importer: string): string | null;
  describe(id: string, replaced?: string[]): Described;
  /** For an ES module. */
  code(id: string): string;
}

export type Question = {
  [Kind in keyof Questions]: [kind: Kind, ...Parameters<Questions[Kind]>];
}[keyof Questions];

export type Message = Asker & { questions: Question[] };

export type Reply = { answer: unknown } | { failure: { message: string; code?: string } };

/** A message follows this. With none, the plugin is to look in its folder. */
export const QUESTION_PREFIX = '\0expropriate-question:';
/** The replies follow this. Vite takes it for a URL, which it leaves as it is. */
export const REPLY_PREFIX = 'https://?';

/** The endings of the files. Each is given its name only when it is whole. */
export const QUESTION_FILE = '.question';
export const REPLY_FILE = '.reply';

/** A module that exports its `import.meta`, which shows what Vitest puts on every module's. */
export const META_MODULE = 'virtual:expropriate-meta';
/** It imports that one, which shows whether we see what a module imports. */
export const PROBE_MODULE = 'virtual:expropriate-probe';

export const ID_PREFIX = '/@id/';
/** It stands in a URL for the first character of a virtual module's id. */
export const NULL_BYTE = '__x00__';

/** What Vite writes into a module in place of a specifier, and by which a module runner asks for it. */
export function urlOfId(id: string, root: string): string {
  if (id.startsWith(`${root}/`)) return id.slice(root.length);
  return isAbsolute(id) ? posix.join('/@fs/', id) : ID_PREFIX + id.replace('\0', NULL_BYTE);
}
