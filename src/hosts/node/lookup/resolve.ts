// Resolution, always by Node's own chain, so that other loaders' aliases hold.
import { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { toPath } from '../../../config/paths';
import { unstubbed } from '../../../isolation';
import type { Attributes, Resolution, Via } from '../../../mocks/modules';
import { moduleById } from '../../../runtime/registry/modules';
import { ask, canAsk } from '../channel/client';
import { NodeModule } from '../node-module';
import { chainGeneration, hasEsmHooks } from '../thread/esm-hooks';
import { asImportable, onDriveOf } from '../urls';

const requires = new Map<string, NodeJS.Require>();
/** By the importing file, and then by the rest of the question. */
const known = new Map<string, Map<string, Resolution>>();

export const otherWay = (via: Via): Via => (via === 'import' ? 'require' : 'import');

export function requireFrom(file: string): NodeJS.Require {
  const made = requires.get(file) ?? createRequire(file);
  requires.set(file, made);
  return made;
}

function resolveImport(specifier: string, from: string, attributes?: Attributes): Resolution {
  const parent = pathToFileURL(from).href;
  const answer = ask('resolve', { specifier: asImportable(specifier), parent, attributes });
  if ('failure' in answer) return answer;
  return { target: { ...answer, id: toPath(answer.url) } };
}

function resolveRequire(specifier: string, from: string): Resolution {
  try {
    const found = requireFrom(from).resolve(toPath(specifier));
    if (!isBuiltin(found)) return { target: { id: found, url: pathToFileURL(found).href } };

    const id = found.startsWith('node:') ? found : `node:${found}`;
    return { target: { id, url: id, format: 'builtin' } };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    const [firstLine] = message.split('\n');
    return { failure: { message: firstLine, code } };
  }
}

/** Like Node, this remembers what it has found, and not what it has failed to find. */
export function resolve(
  specifier: string,
  from: string,
  via: Via,
  attributes?: Attributes,
): Resolution {
  const attributesText = attributes ? JSON.stringify(attributes) : '';
  const question = `${chainGeneration()}\0${via}\0${specifier}\0${attributesText}`;
  const earlier = known.get(from)?.get(question);
  if (earlier) return earlier;

  const resolution = unstubbed(() => {
    const spelt = onDriveOf(from, specifier);
    const asksHooks = via === 'import' && canAsk();
    return asksHooks ? resolveImport(spelt, from, attributes) : resolveRequire(spelt, from);
  });
  if (resolution.target) {
    const answers = known.get(from) ?? new Map<string, Resolution>();
    known.set(from, answers.set(question, resolution));
  }
  return resolution;
}

/** After a `mock()` has ended, some modules have new URLs. */
export const forgetResolutions = (): void => known.clear();

/** Tries one way and then, if the ESM hooks are there to ask, the other. A failure is the first way's. */
export function resolveEitherWay(specifier: string, from: string, first: Via): Resolution {
  const resolution = resolve(specifier, from, first);
  if (resolution.target || !hasEsmHooks()) return resolution;

  const other = resolve(specifier, from, otherWay(first));
  return other.target ? other : resolution;
}

/** How a file loads its own dependencies. A dual package, or a file under tsx, differs by it. */
export function viaOf(file: string): Via {
  if (!hasEsmHooks()) return 'require';
  // An ES module that was required is in the cache too, but it is registered under its URL.
  const isCommonJs = NodeModule._cache[file] !== undefined && !moduleById(pathToFileURL(file).href);
  return isCommonJs ? 'require' : 'import';
}
