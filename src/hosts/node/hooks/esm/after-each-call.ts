import { withBuiltins } from '../../../../isolation';

type Method = (...args: never[]) => unknown;

const { apply } = Reflect;

/** Calls `after` whenever someone has called that method. A Proxy keeps the method's name and length. */
export function afterEachCall(owner: object, name: string, after: () => void): void {
  const methods = owner as Record<string, Method>;
  // Another engine may have only a part of Node's interface.
  if (methods[name] === undefined) return;

  methods[name] = new Proxy(methods[name], {
    apply(method, self, args) {
      const result: unknown = apply(method, self, args);
      withBuiltins(after);
      return result;
    },
  });
}
