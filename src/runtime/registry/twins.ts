// In Node an ES copy has a URL of its own. In a runner its tail registers '/app/cart.js', just as that
// of the shared instance does. Such a twin is known by its namespace or its `import.meta` instead.
import { once } from '../../shared/once';
import { hardened } from '../hardened';
import { awaitCopy, stopAwaitingCopy, type AwaitedCopy } from './copies';
import { registry } from './layout';

interface Twin extends AwaitedCopy {
  namespace(): object;
}

/** `instance` is the copy's namespace or its `import.meta`, whichever its tail passes. */
type AwaitTwin = (instance: object, twin: Twin) => void;

/** To be called before any such copy runs, since a tail looks `esm` up before it reads `import.meta`. */
export const watchForTwins = once((): AwaitTwin => {
  const awaited = hardened(new WeakMap<object, Twin>());
  const { esm } = registry();

  registry().esm = (id, namespace, facts, access, circumstances) => {
    const twin = awaited.get((circumstances?.meta ?? namespace) as object);
    if (!twin) return esm(id, namespace, facts, access, circumstances);

    // The id stands for the copy only at this moment, when no other instance can register.
    awaitCopy(id, twin);
    esm(id, twin.namespace(), facts, access, circumstances);
    stopAwaitingCopy(id);
  };
  return (instance, twin) => awaited.set(instance, twin);
});
