// What every host gives the pipeline: the code of each module, and how a module is identified
// there. It calls `transformFile` with these, as late as it can, and runs the code that comes back.
// The other half, which finds a module by its id while the tests run, is runtime/host.ts.
import type { Adaptable } from '../transform';
import type {
  Dialect,
  ModuleFormat,
  Outline,
  Skipped,
  Transformed,
  TransformInput,
} from '../transform/types';
import { awaited, type Steps } from './steps';

export interface ModuleCode {
  /** The absolute path of the source, from which its marks and names are read. */
  file: string;
  /** The text that is about to run, after any compiler. */
  code: string;
  /** The syntax beyond JavaScript that is still in `code`. */
  dialect?: Dialect;
  /** If the host knows it. Otherwise the syntax decides, as it does in Node. */
  format?: ModuleFormat;
  /** The host takes a file that could be either for an ES module. */
  prefersModule?: boolean;
  /** The code seems to come straight from disk. If the cache agrees, the file is not read again. */
  looksUnchanged?: boolean;
}

/** An ES module with neither `self` nor `namespace` is known by a trial write to one of its exports. */
export type ModuleIdentity = Pick<
  TransformInput,
  'id' | 'self' | 'namespace' | 'isBundled' | 'sharesId'
>;

/** What the tail must do in this host besides registering the module. */
type TailNeeds = Pick<
  TransformInput,
  | 'runtime'
  | 'runner'
  | 'unlocksImports'
  | 'global'
  | 'useEval'
  | 'setsTextsApart'
  | 'readsInline'
  | 'mayLackRequire'
  | 'mayBeClassic'
  | 'foldsConstants'
  | 'copiesDefault'
>;

/** What a host asks for when the text is for a copy. */
type CopyNeeds = Pick<TransformInput, 'replace' | 'ignoreMarks' | 'wantsOutline' | 'keepLength'>;

export interface HostModule extends ModuleCode, ModuleIdentity, TailNeeds, CopyNeeds, Adaptable {}

/**
 * The host's own resolver, for the `export *` of barrels. It gives a path or a builtin's name, and
 * for what it cannot find it may throw or give nothing.
 */
export type ResolveFile = (
  specifier: string,
  from: string,
) => string | undefined | Promise<string | undefined>;

export interface Ready extends Omit<Transformed, 'bindings' | 'outline'> {
  /** It has an `export *`. */
  hasStars: boolean;
  /** There is one only if it has stars, or the host wanted one. */
  outline(): Outline;
  published: string[];
}

export interface Untouched extends Skipped {
  /** The input, plus at most what settles a barrel. */
  code: string;
}

/** What the pipeline gives back. `skipped` tells the two kinds apart. */
export type FileResult = Ready | Untouched;

/** The file that a specifier names. It gives nothing if the host finds none, which the host itself reports. */
export function* fileBehind(
  resolve: ResolveFile,
  specifier: string,
  from: string,
): Steps<string | undefined> {
  try {
    return yield* awaited(resolve(specifier, from));
  } catch {
    return undefined;
  }
}
