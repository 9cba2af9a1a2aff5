// A compiler turns `import { readFile } from 'fs'` into `fs_1.readFile`. Writing that property would
// change `fs` for everyone, so the variable `fs_1`, the carrier, is swapped for an object in front.
import type { BindingFacts } from '../../protocol';
import { create, defineProperty } from '../intrinsics';
import { overridingStorage, type Box } from './storage';
import type { Overrides, Slot, Storage, SwappedCarriers } from './types';

/** The key of an import that holds the whole module. */
const WHOLE = undefined;

type Require = (specifier: string | undefined) => unknown;

/** What differs between a variable that holds exports and one that holds `require`. */
interface CarrierKind {
  keyOf(facts: BindingFacts): string | undefined;
  read(held: unknown, key: string | undefined): unknown;
  withOverrides(real: unknown, overrides: Overrides): unknown;
}

const HOLDS_EXPORTS: CarrierKind = {
  keyOf: (facts) => facts.imported,

  read: (exports, name) => (name === WHOLE ? exports : (exports as Record<string, unknown>)[name]),

  withOverrides(real, overrides) {
    const whole = overrides.has(WHOLE) ? overrides.get(WHOLE) : real;
    const hasOnlyWhole = overrides.has(WHOLE) && overrides.size === 1;
    if (hasOnlyWhole) return whole;

    const front = create(Object(whole)) as object;
    for (const [name, value] of overrides) {
      if (name !== WHOLE) defineProperty(front, name, { value, enumerable: true });
    }
    return front;
  },
};

/** For a `require` inside a function, where the calls were left as they are. */
const HOLDS_REQUIRE: CarrierKind = {
  keyOf: (facts) => facts.from,

  read: (load, specifier) => (load as Require)(specifier),

  withOverrides: (real, overrides) =>
    new Proxy(real as Require, {
      apply: (load, _, [specifier]) =>
        overrides.has(specifier) ? overrides.get(specifier) : load(specifier),
    }),
};

/** `slot` is the variable named `carrier`, which several imports may share. */
export function carrierStorage(
  carrier: string,
  facts: BindingFacts,
  slot: Slot,
  swapped: SwappedCarriers,
): Storage {
  const isRequire = facts.kind === 'require';
  const kind = isRequire ? HOLDS_REQUIRE : HOLDS_EXPORTS;
  const key = kind.keyOf(facts);

  function apply(box: Box | undefined): void {
    const { real, overrides } = swapped.get(carrier) ?? { real: slot.get(), overrides: new Map() };
    if (box) overrides.set(key, box[0]);
    else overrides.delete(key);

    if (overrides.size === 0) {
      swapped.delete(carrier);
      slot.set(real);
      return;
    }
    swapped.set(carrier, { real, overrides });
    slot.set(kind.withOverrides(real, overrides));
  }

  const read = (): unknown => kind.read(slot.get(), key);
  return overridingStorage({ read, apply, loadsOnRead: isRequire });
}
