// The build bundles the plugin into this file. It is published as ESM alone, and require() of an
// ES module fails inside a hook when the user's own import of acorn is still in flight.
import { tsPlugin } from '@sveltejs/acorn-typescript';
import { Parser } from 'acorn';

export const typescriptParser = (jsx: boolean): typeof Parser => Parser.extend(tsPlugin({ jsx }));
