// Resolution, always by Node's own chain, so that other loaders' aliases hold.
import { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { asImportable, onDriveOf, toPath } from '../paths';
import type { Attributes, Failure, Resolved } from '../channel/protocol';
import { unstubbed } from '../../pipeline/isolation';
import { NodeModule } from '../node-module';
import { nodeRegistry } from '../state';
import { ask, canAsk } from '../channel/client';

export type Via = 'import' | 'require';

export interface Target extends Resolved {
  /** A path, `node:name`, or another URL. It is the same for `import` and for `require`. */
  id: string;
}

export const isFailure = (value: object): value is Failure => 'failure' in value;

const requires = new Map<string, NodeJS.Require>();
/** By the importing file, and then by the rest of the question. */
const known = new Map<string, Map<string, Target>>();

export function requireFrom(file: string): NodeJS.Require {
  if (!requires.has(file)) requires.set(file, createRequire(file));
  return requires.get(file)!;
}

function resolveAfresh(
  specifier: string,
  from: string,
  via: Via,
  attributes?: Attributes,
): Target | Failure {
  if (via === 'import' && canAsk()) {
    const answer = ask('resolve', {
      specifier: asImportable(specifier),
      parent: pathToFileURL(from).href,
      attributes,
    });
    return isFailure(answer) ? answer : { ...answer, id: toPath(answer.url) };
  }
  try {
    const found = requireFrom(from).resolve(toPath(specifier));
    if (!isBuiltin(found)) return { id: found, url: pathToFileURL(found).href };
    const id = found.replace(/^(?:node:)?/, 'node:');
    return { id, url: id, format: 'builtin' };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    return { failure: { message: message.split('\n')[0], code } };
  }
}

/** Like Node, this remembers what it has found. */
export function resolveVia(
  specifier: string,
  from: string,
  via: Via,
  attributes?: Attributes,
): Target | Failure {
  const key = `${nodeRegistry().hooks.esmGeneration}\0${via}\0${specifier}\0${attributes ? JSON.stringify(attributes) : ''}`;
  const earlier = known.get(from)?.get(key);
  if (earlier) return earlier;
  const found = unstubbed(() => resolveAfresh(onDriveOf(from, specifier), from, via, attributes));
  if (!isFailure(found)) known.set(from, (known.get(from) ?? new Map()).set(key, found));
  return found;
}

/** After a `mock()` has ended, some modules have new URLs. */
export const forgetResolutions = (): void => known.clear();

/** Tries one way and then, if the ESM hooks are there to ask, the other. */
export function resolveEitherWay(specifier: string, from: string, first: Via): Target | Failure {
  const found = resolveVia(specifier, from, first);
  if (!isFailure(found) || nodeRegistry().hooks.esmGeneration === 0) return found;
  const other = resolveVia(specifier, from, first === 'import' ? 'require' : 'import');
  return isFailure(other) ? found : other;
}

/** How a file loads its own dependencies. A dual package, or a file under tsx, differs by it. */
export function viaOf(file: string): Via {
  const { byId, hooks } = nodeRegistry();
  const isCommonJs = NodeModule._cache[file] !== undefined && !byId.get(pathToFileURL(file).href);
  return isCommonJs || hooks.esmGeneration === 0 ? 'require' : 'import';
}
