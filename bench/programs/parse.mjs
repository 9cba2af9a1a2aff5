// A real workload whose code is project code: acorn parses TypeScript's compiler.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { parse } from './acorn.mjs';

const text = readFileSync('node_modules/typescript/lib/typescript.js', 'utf8');
const start = performance.now();
assert.strictEqual(parse(text, { ecmaVersion: 'latest' }).end, text.length);
console.log(JSON.stringify({ ms: performance.now() - start }));
