// A tail may make its accessor with `eval`. Only the real function, called
// by that name, sees the module's scope. So a test's stub of it is taken off for that one call.
import { getOwnPropertyDescriptor, withoutPrototype } from '../intrinsics';
import { realm, registry, type Registry } from './layout';

type EvalFields = Required<Pick<Registry, 'lendEval' | 'returnEval'>>;

const realEval = realm.eval;
const { assign } = Object;
const { defineProperty, deleteProperty } = Reflect;

function createEvalFields(): EvalFields {
  let putStubBack: (() => void) | undefined;

  return {
    lendEval() {
      const stub = getOwnPropertyDescriptor(realm, 'eval');
      if (stub && withoutPrototype(stub).value === realEval) return;

      defineProperty(realm, 'eval', withoutPrototype({ value: realEval, configurable: true }));
      putStubBack = stub
        ? () => defineProperty(realm, 'eval', stub)
        : () => deleteProperty(realm, 'eval');
    },

    returnEval(made) {
      putStubBack?.();
      putStubBack = undefined;
      return made;
    },
  };
}

/** Only Node's tails need these, so a bundle goes without. */
export function addEvalFields(): void {
  if (!registry().lendEval) assign(registry(), createEvalFields());
}

/** For an accessor that is made later. It gives nothing if the stub is there for good. */
export function withRealEval<T>(make: () => T): T | undefined {
  const fields = registry() as EvalFields;
  fields.lendEval();
  try {
    return realm.eval === realEval ? make() : undefined;
  } finally {
    fields.returnEval(undefined);
  }
}
