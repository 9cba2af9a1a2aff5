// An `import()` needs a script that Node's loader compiled, and so does one in a function made from
// text. This file is therefore built on its own, and never goes through the code cache.

export const importModule = (
  specifier: string,
  options?: ImportCallOptions,
): Promise<Record<string, unknown>> => import(specifier, options);

export const makeFunction = (...parts: string[]): ((...args: unknown[]) => object) =>
  Function(...parts) as () => object;
