// Resolution, always by Node's own chain, so that other loaders' aliases hold.
import { createRequire, isBuiltin } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toPath } from '../../../config/paths';
import { unstubbed, withBuiltins } from '../../../isolation';
import type { Resolver } from '../../../mocks/host';
import {
  builtinTarget,
  fileTarget,
  resolutionOf,
  type Attributes,
  type Resolution,
  type Via,
} from '../../../mocks/modules';
import { moduleById } from '../../../runtime/registry/modules';
import { ask, canAsk } from '../channel/client';
import { engine } from '../engine';
import { NodeModule } from '../internals';
import { chainGeneration, hasEsmHooks } from '../thread/esm-hooks';
import { asImportable, onDriveOf } from '../urls';

const requires = new Map<string, NodeJS.Require>();
/** By the way of asking, by the importing file, and then by the specifier with any attributes. */
const known: Record<Via, Map<string, Map<string, Resolution>>> = {
  import: new Map(),
  require: new Map(),
};
/** The generation of Node's chain that gave those answers. */
let knownIn = 0;

export function requireFrom(file: string): NodeJS.Require {
  const made = requires.get(file) ?? withBuiltins(() => createRequire(file));
  requires.set(file, made);
  return made;
}

function resolveImport(specifier: string, from: string, attributes?: Attributes): Resolution {
  const parent = pathToFileURL(from).href;
  const answer = ask('resolve', { specifier: asImportable(specifier), parent, attributes });
  if ('failure' in answer) return answer;
  return { target: { ...answer, id: toPath(answer.url) } };
}

/** `find` gives a path, a URL or the name of a builtin, or it throws. */
function resolveBy(find: () => string): Resolution {
  return resolutionOf(() => {
    const found = find();
    if (isBuiltin(found)) return { ...builtinTarget(found), format: 'builtin' };
    return isAbsolute(found) ? fileTarget(found) : { id: toPath(found), url: found };
  });
}

function resolveAfresh(
  specifier: string,
  from: string,
  via: Via,
  attributes?: Attributes,
): Resolution {
  if (via === 'import' && canAsk()) return resolveImport(specifier, from, attributes);

  const { importsOnly } = engine();
  if (via === 'import' && importsOnly) {
    return resolveBy(() => importsOnly.resolve(asImportable(specifier), pathToFileURL(from).href));
  }
  return resolveBy(() => requireFrom(from).resolve(toPath(specifier)));
}

/** Like Node, this remembers what it has found, and not what it has failed to find. */
export function resolve(
  specifier: string,
  from: string,
  via: Via,
  attributes?: Attributes,
): Resolution {
  if (knownIn !== chainGeneration()) forgetResolutions();
  const question = attributes ? `${specifier}\0${JSON.stringify(attributes)}` : specifier;
  const earlier = known[via].get(from)?.get(question);
  if (earlier) return earlier;

  const resolution = unstubbed(() =>
    resolveAfresh(onDriveOf(from, specifier), from, via, attributes),
  );
  if (resolution.target) {
    const answers = known[via].get(from) ?? new Map<string, Resolution>();
    known[via].set(from, answers.set(question, resolution));
  }
  return resolution;
}

/** After a `mock()` has ended, some modules have new URLs. */
export function forgetResolutions(): void {
  known.import.clear();
  known.require.clear();
  knownIn = chainGeneration();
}

export const resolver: Resolver = { resolve, resolvesBothWays: hasEsmHooks };

/** How a file loads its own dependencies. A dual package, or a file under tsx, differs by it. */
export function viaOf(file: string): Via {
  if (!hasEsmHooks()) return 'require';
  // An ES module that was required is in the cache too, but it is registered under its URL.
  const isEsModule = (): boolean => moduleById(pathToFileURL(file).href) !== undefined;
  const isCommonJs = NodeModule._cache[file] !== undefined && !withBuiltins(isEsModule);
  return isCommonJs ? 'require' : 'import';
}
