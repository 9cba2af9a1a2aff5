import assert from 'node:assert';
import { camelCase } from './lodash-es/lodash.js';

assert.strictEqual(camelCase('a b'), 'aB');
if (process.env.EXPROPRIATE_ENABLE) assert.ok(globalThis.__expropriate__.byId.size > 600);
