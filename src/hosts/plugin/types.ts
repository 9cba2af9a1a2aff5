export interface PluginOptions {
  /** Adds `window[name].module('src/cart')`, which gives that module's handle. */
  global?: string;
}

/** As much of a Rollup or Vite plugin as can be said without their types. */
export interface NamedPlugin {
  name: string;
}

export interface TransformerOptions {
  /** The Jest transformer to run first, such as `'babel-jest'` or `['ts-jest', { … }]`. */
  transformer?: string | [name: string, options?: unknown];
}
