// The worst case of making `const` writable: a loop of nothing but top-level constants.
import assert from 'node:assert';

const A = 3;
const B = 7;
const MASK = 1023;

function spin(count) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum = (sum + ((i * A + B) % MASK)) | 0;
  return sum;
}

const start = performance.now();
// Many calls, since V8 folds constants only when it optimises a whole function.
for (let call = 0; call < 10_000; call++) assert.strictEqual(spin(3410), 1_742_510);
console.log(JSON.stringify({ ms: performance.now() - start }));
