// The build bundles the parser into this file. It is published as ESM alone, which a hook cannot
// always require, and most of what it would install is never run.
export { parse } from '@babel/parser';
