// The words in which the mocks and a host speak of modules.
import type { Outline } from '../transform/types';
import { pathToFileURL } from 'node:url';

/** How a module is asked for. A dual package gives each way another file. */
export type Via = 'import' | 'require';

export type Attributes = Record<string, string | undefined>;

/** What a specifier resolves to. */
export interface Target {
  /** A path, `node:name`, or another URL. It is the same for `import` and for `require`. */
  id: string;
  url: string;
  /** The query in its URL makes another thing of the file, as `?raw` does, and no mere instance. */
  isMadeByQuery?: boolean;
  /** The host's own notes, which come back to it as they are. */
  format?: string | null;
  importAttributes?: Attributes;
}

export type Resolution =
  | { target: Target; failure?: undefined }
  | { target?: undefined; failure: { message: string; code?: string } };

/** A specifier as some file used it. */
export interface Request {
  specifier: string;
  via: Via;
  importer: string;
  /** Absent when it does not resolve. */
  target?: Target;
  /** The specifier in the importer's text, from a host that has written another in its place. */
  asWritten?(): string;
}

/** What is known of a module before it runs. */
export interface ModuleInfo {
  target: Target;
  /** `other` is what cannot be copied, such as an addon or a `data:` URL. */
  kind: 'module' | 'commonjs' | 'json' | 'builtin' | 'other';
  /** It gives nothing if there is no text, or the text does not parse. */
  outline(): Outline | undefined;
  /** The private names that an ES module publishes. */
  published: string[];
  /** For the root: the names in `replace`, in order. Its outline is that of the text with those edits. */
  replaced?: string[];
  /** Why its bindings cannot be reached or, for `other`, why the host could not read it. */
  whyOutOfReach(): string | undefined;
  /** For CommonJS: the host turns the file straight into a value, and runs no code of it. */
  isData?(): boolean;
  /** One of the host's own mocks stands for it. That counts as the real module, and is never copied. */
  isMockedByHost?: boolean;
  /** For such a mock of what is no ES module: that module, whose names it may have. */
  standsFor?: ModuleInfo;
  /** The id of its shared instance in the registry, where that is not its `instanceKey`. */
  sharedId?: string;
}

/** A real module that a mock stands on, or is compared with. */
export interface Real {
  info: ModuleInfo;
  /** Something below it is mocked too, so the shared instance will not do. */
  isCopied: boolean;
}

/**
 * A host has one instance of an ES module for each URL, and one of CommonJS for each file. A file
 * that an import cannot read may still be CommonJS to `require`, so the two must not share a key.
 */
export const instanceKey = ({ kind, target }: ModuleInfo): string =>
  kind === 'module' || kind === 'other' ? target.url : target.id;

/** How a module loads its dependencies, `createRequire` and `import()` aside. */
export const viaOfKind = ({ kind }: ModuleInfo): Via => (kind === 'module' ? 'import' : 'require');

export const namesTakenFrom = (specifier: string, importer: Outline | undefined): string[] =>
  importer?.taken.filter(([from]) => from === specifier).map(([, name]) => name) ?? [];

/** `query` starts with its `?` or `#`. */
export const fileTarget = (id: string, query = ''): Target => ({
  id,
  url: pathToFileURL(id).href + query,
});

export function builtinTarget(name: string): Target {
  const id = name.startsWith('node:') ? name : `node:${name}`;
  return { id, url: id };
}

/** A host that cannot be asked at all has said nothing of any module, so that must not pass for an answer. */
export function assertHostAnswered(error: unknown): void {
  if ((error as NodeJS.ErrnoException)?.code === 'ERR_EXPROPRIATE_NEEDS_NODE_LOADER') throw error;
}

/** `find` throws for what does not resolve. */
export function resolutionOf(find: () => Target): Resolution {
  try {
    return { target: find() };
  } catch (error) {
    assertHostAnswered(error);
    const { message, code } = error as NodeJS.ErrnoException;
    const [firstLine] = message.trim().split('\n');
    return { failure: { message: firstLine, code } };
  }
}

/** The reverse: a failure is thrown, with the host's message and code. */
export function targetOrThrow({ target, failure }: Resolution): Target {
  if (failure) throw Object.assign(new Error(failure.message), { code: failure.code });
  return target;
}

/** What a CommonJS module has required so far. A stub in `require.cache` may have no list, and no file. */
export const childrenOf = (module: NodeJS.Module | undefined): Target[] =>
  (module?.children ?? []).flatMap(({ filename }) => (filename ? [fileTarget(filename)] : []));

/** An import may have a query or a fragment. In an absolute path, `#` is a part of a name. */
export function splitSuffix(specifier: string): [written: string, suffix?: string] {
  const start = specifier.search(specifier.startsWith('.') ? /[?#]/ : /\?/);
  return start < 0 ? [specifier] : [specifier.slice(0, start), specifier.slice(start)];
}

export const queryOf = ({ url }: Target): string => /\?.*/s.exec(url)?.[0] ?? '';

// The errors that Node gives for a module that is not there. The runners give the same codes.

function notFoundByImport(specifier: string, importer: string): Error {
  const what = /^[./]/.test(specifier) ? 'module' : 'package';
  const error = new Error(`Cannot find ${what} '${specifier}' imported from ${importer}`);
  return Object.assign(error, { code: 'ERR_MODULE_NOT_FOUND' });
}

function notFoundByRequire(specifier: string, importer: string): Error {
  const error = new Error(`Cannot find module '${specifier}'\nRequire stack:\n- ${importer}`);
  return Object.assign(error, { code: 'MODULE_NOT_FOUND', requireStack: [importer] });
}

export const notFound = (specifier: string, importer: string, via: Via): Error =>
  via === 'import' ? notFoundByImport(specifier, importer) : notFoundByRequire(specifier, importer);
