// lay-out.ts writes this file anew for each set-up.

/** Whose loader runs the files, such as 'node', 'jest' or 'vitest'. */
const host = 'node';

/** Whether the files run as ES modules. If not, they are CommonJS, as written or as compiled. */
const isEsm = true;

/** How they are written: 'esm', 'commonjs' or 'typescript'. */
const sources = 'esm';

export { host, isEsm, sources };
