// The values that stand in `mocks` for more than plain exports. They only describe: index.ts acts.
import { badArgument, misplacedHelper } from '../../errors';
import { RECIPE } from '../../protocol';
import { isObject } from '../../runtime/intrinsics';
import { ownRecipe } from '../../runtime/undo/effect';
import type { Exports, Helper, MakeDouble, Mock, PartialOf } from '../types';

export type Recipe =
  | { kind: 'partial'; overrides: object }
  | { kind: 'auto'; makeDouble: MakeDouble }
  | { kind: 'redirect'; specifier?: string }
  | { kind: 'lazy'; factory: () => unknown }
  | { kind: 'virtual'; value: unknown }
  | { kind: 'missing' };

const helper = <M>(recipe: Recipe): Helper<M> => ({ [RECIPE]: recipe }) as unknown as Helper<M>;

export const recipeOf = ownRecipe as (value: unknown) => Recipe | undefined;

/** Replaces some exports and keeps the other, real ones. */
export function partial<M = Exports>(overrides: PartialOf<NoInfer<M>>): Helper<M> {
  if (!isObject(overrides)) {
    throw badArgument('The argument of partial()', 'an object of exports', overrides);
  }
  const recipe = recipeOf(overrides);
  if (recipe) throw misplacedHelper(recipe.kind, 'partial()', 'it must stand under a name there.');
  return helper({ kind: 'partial', overrides });
}

/** Replaces every exported function with what `makeDouble` makes of it, as in `auto((fn) => mock.fn(fn))`. */
export function auto<M = Exports>(makeDouble: MakeDouble): Helper<M> {
  if (typeof makeDouble !== 'function') {
    throw badArgument('The argument of auto()', 'a function that makes a double', makeDouble);
  }
  return helper({ kind: 'auto', makeDouble });
}

/** Uses another module, named from the test. With no argument it is the `__mocks__` sibling. */
export function redirect<M = Exports>(specifier?: string | URL): Helper<M> {
  if (specifier !== undefined && typeof specifier !== 'string' && !(specifier instanceof URL)) {
    throw badArgument('The argument of redirect()', 'a specifier', specifier);
  }
  return helper({ kind: 'redirect', specifier: specifier?.toString() });
}

/** Makes the mock when it is first needed. */
export function lazy<M = Exports>(
  factory: () => Mock<NoInfer<M>> | Promise<Mock<NoInfer<M>>>,
): Helper<M> {
  if (typeof factory !== 'function') {
    throw badArgument('The argument of lazy()', 'a function', factory);
  }
  return helper({ kind: 'lazy', factory });
}

/** The exports of a module that does not exist. */
export const virtual = <M = Exports>(value: Mock<NoInfer<M>>): Helper<M> =>
  helper({ kind: 'virtual', value });

/** Fails as a module that is not installed. */
export const missing = <M = Exports>(): Helper<M> => helper({ kind: 'missing' });

/** A helper is known by this and not by its identity, since Jest runs this file twice. */
export const HELPER_NAME = Symbol.for('expropriate.helper');

for (const [name, each] of Object.entries({ auto, lazy, missing, partial, redirect, virtual })) {
  Object.defineProperty(each, HELPER_NAME, { value: name });
}
