// Every `import()` of ours, since a cached script cannot make one. See docs/code-cache.md.

export const importModule = (
  specifier: string,
  options?: ImportCallOptions,
): Promise<Record<string, unknown>> => import(specifier, options);

export const makeFunction = (...parts: string[]): ((...args: unknown[]) => object) =>
  Function(...parts) as () => object;
