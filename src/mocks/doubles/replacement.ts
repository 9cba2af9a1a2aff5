// Puts fakes wherever a module offers the values that they stand for: under their names, under
// other names, as the default and on the default. `partial` and `replaceImports` are both this.
import { isObject } from '../../runtime/intrinsics';
import { offers, propertyNames, type Properties } from './names';
import { only, overridesOf, realBehind, type Overrides } from './overlay';
import { partly, withRealStatics } from './partial';
import { defaultOf, holdersOf, isNamespace, peek } from './shape';
import { isOurDouble } from './writes';

export interface Replacement {
  /** The stand-in for one of the modules' exports. It is made even if it replaces nothing. */
  viewOf(exports: Properties): Properties;
  /** Whether that stand-in would differ from the real thing. */
  changes(exports: unknown): exports is Properties;
  /** What an importer gets in place of an exported value: a fake, a stand-in or the value itself. */
  show(value: unknown): unknown;
}

interface Options {
  /** The overrides may change from one read to the next. */
  isLive: boolean;
  /** It is a value inside a module, on which `default` is a name like any other. */
  isInner?: boolean;
}

/** `modules` are the exports through which one module is seen. */
export function createReplacement(
  modules: unknown[],
  overrides: Overrides,
  { isLive, isInner }: Options,
): Replacement {
  /** By the real value that each stands for. */
  const fakes = new Map<unknown, () => unknown>();
  const views = new Map<unknown, Properties>();
  const shownHolders = new Map<unknown, unknown>();
  /** In a cycle, a name may get its value only after the double is made. */
  let unmatched = overrides.names();
  const valuesSeen = new WeakSet<object>();
  const hasBindings = modules.some(isNamespace);

  const holders = (): Properties[] => modules.flatMap(holdersOf);

  /** What the test put on a fake also stands for what the real one has under the same name. */
  function matchInside(real: Properties, fake: unknown): void {
    if (!isObject(fake) || fake === real) return;
    for (const name of propertyNames(fake)) {
      const inner = peek(real, name);
      if (isObject(inner) && !fakes.has(inner)) fakes.set(inner, () => overridesOf(fake).get(name));
    }
  }

  /** It says whether the name has a real value by now. */
  function match(name: string): boolean {
    // After `partial({ get: fake, post: fake })`, both names show one value. That does not make a later
    // fake of `get` one of `post`, so the real values are looked up behind any view.
    const found =
      name === 'default' && !isInner
        ? modules.map(defaultOf)
        : holders().map((holder) => peek(realBehind(holder), name));
    const reals = found.filter(isObject);

    for (const real of reals) {
      fakes.set(real, () => overrides.get(name));
      const isHolder = holders().includes(real);
      // The test's getter is not run ahead of the importer, unless names are found on its value.
      const fake = isLive && !isHolder ? undefined : overrides.get(name);
      if (isHolder) matchInside(real, fake);
      // An instance that the module exports has the methods of its class.
      if (isOurDouble(fake) && isObject(real.prototype)) {
        matchInside(real.prototype, fake.prototype);
      }
    }
    return found.some((real) => real !== undefined);
  }

  function fakeOf(value: unknown): (() => unknown) | undefined {
    // A test may have written to the real binding since. Its aliases then have that new value too.
    if (hasBindings && isObject(value) && !valuesSeen.has(value)) {
      valuesSeen.add(value);
      unmatched = overrides.names();
    }
    unmatched = unmatched.filter((name) => !match(name));
    return fakes.get(value);
  }

  function holdsReplaced(holder: Properties): boolean {
    const isReplaced = (name: string): boolean =>
      overrides.has(name) || fakeOf(peek(holder, name)) !== undefined;
    return (
      fakeOf(holder) !== undefined ||
      overrides.names().some((name) => offers(holder, name)) ||
      propertyNames(holder).some(isReplaced)
    );
  }

  const changes = (exports: unknown): exports is Properties =>
    holdersOf(exports).some(holdsReplaced);

  /** A holder stays itself unless something on it is replaced, so that it keeps its identity. */
  function showHolder(holder: unknown): unknown {
    if (!shownHolders.has(holder)) {
      shownHolders.set(holder, changes(holder) ? viewOf(holder) : holder);
    }
    return shownHolders.get(holder);
  }

  /** A helper that stands for the default keeps real names, which the other fakes must reach. */
  function showFake(fake: unknown): unknown {
    const isDefault = isOurDouble(fake) && fake === overrides.get('default');
    return isDefault && overrides.names().length > 1 ? showHolder(fake) : fake;
  }

  function show(value: unknown): unknown {
    if (!isObject(value)) return value;
    const fake = fakeOf(value);
    if (fake) return showFake(fake());
    return holders().includes(value) ? showHolder(value) : value;
  }

  /** A name goes on each holder that has it. One that none has is added to the exports. */
  function overridesOn(holder: Properties): Overrides {
    const isNew = (name: string | symbol): boolean =>
      modules.includes(holder) && !holders().some((each) => offers(each, name));
    const own = only(overrides, (name) => offers(holder, name) || isNew(name));
    return { ...own, get: (name) => showFake(overrides.get(name)) };
  }

  function makeView(holder: Properties): Properties {
    const own = overridesOn(holder);
    const fake = fakeOf(holder)?.();
    const settings = { isLive, substitute: show };
    if (!isObject(fake) || fake === holder) return partly(holder, own, settings);

    // The exports are themselves a value that is replaced, as the default of CommonJS is.
    if (typeof fake === 'function') return partly(withRealStatics(fake, holder), own, settings);
    const onFake = overridesOf(fake);
    const both: Overrides = {
      names: () => [...own.names(), ...onFake.names()],
      has: (name) => own.has(name) || onFake.has(name),
      get: (name) => (own.has(name) ? own : onFake).get(name),
    };
    // A real function must not be left to be called.
    const base = typeof holder === 'function' ? withRealStatics({}, holder) : holder;
    return partly(base, both, settings);
  }

  function viewOf(holder: Properties): Properties {
    const view = views.get(holder) ?? makeView(holder);
    views.set(holder, view);
    return view;
  }

  return { viewOf, changes, show };
}
