// What `partial` or `auto` keeps of an ES module stands in variables of the mock's own module. A test
// may write to the real module, as by `expropriate(db).query = fake`, or undo that. They then follow.
import { withBuiltins } from '../../isolation/levels';
import { is } from '../../runtime/intrinsics';
import { afterEachWrite } from '../../runtime/registry/extensions';
import { once } from '../../shared/once';
import { peek } from '../doubles/shape';

type Update = (name: string) => void;

interface Followed {
  /** By name, the value that the real module was last seen to have, and whom to tell of another. */
  exports: Map<string, { value: unknown; updates: Update[] }>;
  namespace: object;
}

/** A namespace that its loader has forgotten must be free to go, with all that follows it. */
const byNamespace = new WeakMap<object, Followed>();
const all = new Set<WeakRef<Followed>>();

function passOnChanges({ exports, namespace }: Followed): void {
  for (const [name, seen] of exports) {
    const value = peek(namespace, name);
    if (is(value, seen.value)) continue;
    seen.value = value;
    for (const update of seen.updates) update(name);
  }
}

function passOnAll(): void {
  for (const reference of all) {
    const followed = reference.deref();
    if (followed) passOnChanges(followed);
    else all.delete(reference);
  }
}

// The write may be that of a spy on a built-in method.
const watchWrites = once((): void => afterEachWrite(() => withBuiltins(passOnAll)));

export function followWrites(namespace: object, names: string[], update: Update): void {
  watchWrites();
  const followed = byNamespace.get(namespace) ?? { exports: new Map(), namespace };
  if (!byNamespace.has(namespace)) all.add(new WeakRef(followed));
  byNamespace.set(namespace, followed);

  for (const name of names) {
    const seen = followed.exports.get(name) ?? { value: peek(namespace, name), updates: [] };
    seen.updates.push(update);
    followed.exports.set(name, seen);
  }
}
