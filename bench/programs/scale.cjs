// Usage: scale.cjs <entry> <expected>. Prints the time and heap that loading the entry takes.
const assert = require('node:assert');

const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
const before = heap();
const start = performance.now();
assert.strictEqual(require(process.argv[2]).total, Number(process.argv[3]));
const ms = performance.now() - start;
console.log(JSON.stringify({ ms, kb: (heap() - before) / 1024 }));
