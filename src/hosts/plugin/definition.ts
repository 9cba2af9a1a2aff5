// What every plugin shares: one module of its host, in the pipeline's terms.
import { existsSync } from 'node:fs';
import { extname, isAbsolute, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUILD_ID } from '../../shared/build';
import { loadConfig } from '../../config/options';
import { ownFile } from '../../config/own-files';
import { toPosix } from '../../config/paths';
import { describeForCopy, type CopyOptions, type Description } from '../../pipeline/for-copy';
import { formatOf } from '../../pipeline/formats';
import type { HostModule, ModuleIdentity, ResolveFile } from '../../pipeline/host';
import { mayDependOnMore, noteInputs } from '../../pipeline/inputs';
import { createProject, type Project } from '../../pipeline/project';
import { composeMaps } from '../../pipeline/source-maps/write';
import type { Steps } from '../../pipeline/steps';
import { transformFile } from '../../pipeline/transform-file';
import { COMPONENT_FILE, dialectOf, SOURCE_FILE } from '../../transform/dialect';
import { mapOfEdits } from '../../transform/emit/edits';
import type { Dialect, Edit, SourceMapData, TransformInput } from '../../transform/types';
import type { Warning } from '../../warnings';
import { HOISTING, type Runner } from '../common/runner';
import type { PluginOptions } from './types';

/**
 * How an ES module learns its namespace. A bundler lets it import itself. In a host that loads
 * modules one by one, that would disturb reloading, mocks and queries.
 */
export type NamespaceSource =
  | { by: 'self-import'; specifier?: string }
  | { by: 'expression'; expression: string }
  | { by: 'nothing' };

export interface ModuleInput extends Pick<
  HostModule,
  'adapt' | 'adaptsBy' | 'foldsConstants' | 'copiesDefault'
> {
  file: string;
  /** The path by which it is imported, if the host reads `file` in place of that one. */
  importedAs?: string;
  /** With its `?`. It makes another instance of the file. */
  query?: string;
  code: string;
  /** By default, the file's extension says. */
  dialect?: Dialect;
  resolve?: ResolveFile;
  /** The map that led to `code`, for a host that does not join maps itself. */
  earlierMap?: SourceMapData;
  /** With no map, the host would show our output as the source. */
  wantsMap?: boolean;
  /** Whether the host takes a file that could be either for an ES module. By default, as Node does. */
  prefersModule?: boolean;
  /** Its imports stay as they are, unless it has the mark. */
  keepsImports?: boolean;
  /** By default it imports itself, by its path. */
  namespace?: NamespaceSource;
}

export interface ModuleOutput {
  code: string;
  /** Absent when no character moved, so that the earlier map still holds. See `wantsMap`. */
  map?: SourceMapData;
  /** What the transform did to the input, in order. The tail is the last. */
  edits?: Edit[];
}

/** A host that keeps the output must drop it when an input changes, and must not lose the warnings. */
export interface Outcome {
  /** Absent for a module that stays as it is. */
  output?: ModuleOutput;
  /** The files that it depends on, besides the module and the options. One may not exist yet. */
  inputs: string[];
  /** They have been printed. */
  warnings: Warning[];
}

export interface Definition {
  project: Project;
  /** The module that installs the registry. */
  runtime: string;
  /** It changes with whatever changes every result: our build and the options. */
  version: string;
  /** For a host that must say before the transform whether it may keep the result. */
  mayDependOnMore(file: string): boolean;
  /** The id under which a file's module is registered. */
  idOf(file: string): string;
  transform(input: ModuleInput): Steps<Outcome>;
  /** What a copy needs to know of a module that `transform` was given. */
  describe(input: ModuleInput, options: CopyOptions): Description;
}

type Runtime = Required<TransformInput>['runtime'];

type TailTraits = Pick<
  HostModule,
  'sharesId' | 'useEval' | 'readsInline' | 'mayLackRequire' | 'mayBeClassic'
>;

export interface HostTraits extends TailTraits {
  root?: string;
  runner?: Runner;
  /** It builds only for tests, so imports can be replaced with no mark, as in any runner. */
  isForTests?: boolean;
  /** The files of dist/ that its modules load, where they are not a bundle's. */
  runtime?: Partial<Runtime>;
  /** What an `import` of one has in place of the path of dist/. */
  runtimeFolder?: string;
  /** It takes a `#` in the path of an import for a fragment, but understands a URL. */
  importsByUrl?: boolean;
}

const NOT_SOURCE = 'it is not JavaScript or TypeScript source.';

const DIST = `${toPosix(ownFile('dist'))}/`;

const folderForImports = ({ runtimeFolder = DIST, importsByUrl }: HostTraits): string =>
  importsByUrl && DIST.includes('#') ? pathToFileURL(DIST).href : runtimeFolder;

const runtimeOf = ({ runtime: given = {}, ...traits }: HostTraits): Runtime => ({
  module: folderForImports(traits) + (given.module ?? 'browser-runtime.mjs'),
  commonjs: DIST + (given.commonjs ?? 'browser.cjs'),
  publishing: DIST + (given.publishing ?? 'browser-publishing.cjs'),
});

export function define(options: PluginOptions, traits: HostTraits = {}): Definition {
  const { runner, sharesId, useEval, readsInline, mayBeClassic } = traits;
  const project = createProject(loadConfig(traits.root));
  const runtime = runtimeOf(traits);
  const isForTests = traits.isForTests ?? runner !== undefined;
  const mayLackRequire = traits.mayLackRequire ?? runner === undefined;

  function isSource(file: string): boolean {
    if (SOURCE_FILE.test(file) || COMPONENT_FILE.test(file)) return true;
    // A test may load a command's script, which has no extension. A module that the host makes up,
    // such as `/@vite/client`, has none either, but it is not on disk.
    return runner !== undefined && extname(file) === '' && isAbsolute(file) && existsSync(file);
  }

  // A bundle may run on another machine, and must not show the paths of this one.
  const idOf = (file: string): string => (runner ? file : toPosix(relative(project.root, file)));

  function identityOf(input: ModuleInput): ModuleIdentity {
    const { importedAs: file = input.file, query = '', namespace } = input;
    const id = idOf(file) + query;
    // Only a bundle's runtime exports the registry.
    const isBundled = runner === undefined;

    if (namespace?.by === 'nothing') return { id, sharesId, isBundled };
    if (namespace?.by === 'expression') return { id, namespace: namespace.expression };
    return { id, self: namespace?.specifier ?? toPosix(file) + query, isBundled };
  }

  function asHostModule(input: ModuleInput): HostModule {
    const { file, code } = input;
    return {
      file,
      code,
      dialect: input.dialect ?? dialectOf(file),
      adapt: input.adapt,
      adaptsBy: input.adaptsBy,
      foldsConstants: input.foldsConstants,
      copiesDefault: input.copiesDefault,
      prefersModule: input.prefersModule ?? formatOf(file) === 'module',
      ...identityOf(input),
      runtime,
      runner: runner?.name,
      unlocksImports: isForTests && !input.keepsImports ? HOISTING : undefined,
      useEval,
      readsInline,
      mayLackRequire,
      mayBeClassic,
      global: options.global,
    };
  }

  function describe(input: ModuleInput, given: CopyOptions): Description {
    const excluded = isSource(input.file) ? project.whyExcluded(input.file) : NOT_SOURCE;
    const skipped = excluded ?? given.skipped;
    return describeForCopy(project, asHostModule(input), { ...given, skipped });
  }

  function* transform(input: ModuleInput): Steps<Outcome> {
    const { file, code, earlierMap } = input;
    if (!isSource(file)) return { inputs: [], warnings: [] };

    const module = asHostModule(input);
    const { resolve, inputs } = noteInputs(project, file, input.resolve);
    const result = yield* transformFile(project, module, resolve);

    const outcome = { inputs: [...inputs], warnings: result.warnings };
    if (result.code === code) return outcome;
    if (result.skipped !== undefined) return { ...outcome, output: { code: result.code } };

    const output = { code: result.code, edits: result.edits };
    const needsFirstMap = input.wantsMap && !earlierMap;
    const made = result.map ?? (needsFirstMap ? mapOfEdits(code, result.edits) : undefined);
    if (!made) return { ...outcome, output };

    const ours = { ...made, sources: [file], sourcesContent: [code] };
    const map = earlierMap ? composeMaps(ours, earlierMap) : ours;
    return { ...outcome, output: { ...output, map } };
  }

  const version = JSON.stringify([BUILD_ID, project.root, project.options, options]);
  return { project, runtime: runtime.module, version, mayDependOnMore, idOf, transform, describe };
}
