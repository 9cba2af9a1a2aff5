// A WeakMap for keys that are soon dropped, as the exports of a copy are. V8's quick collections keep
// every value of a real one, and with it all of the copy. So the value goes in a private field of its
// key, which no code but this can see.
import { isObject } from '../runtime/intrinsics';

export interface Attachment<T> {
  get(key: object): T | undefined;
  set(key: object, value: T): void;
}

/** A subclass puts its fields on whatever this constructor returns. */
class OnTarget {
  constructor(target: object) {
    return target;
  }
}

export function createAttachment<T>(): Attachment<T> {
  const ofSealed = new WeakMap<object, T>();

  return class Attached extends OnTarget {
    #value: T | undefined;

    static get(key: object): T | undefined {
      return isObject(key) && #value in key ? key.#value : ofSealed.get(key);
    }

    static set(key: object, value: T): void {
      try {
        const holder = #value in key ? key : new Attached(key);
        holder.#value = value;
      } catch {
        // An engine may refuse to add a field to an object that cannot be extended.
        ofSealed.set(key, value);
      }
    }
  };
}
