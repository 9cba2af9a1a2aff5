const assert = require('node:assert');
const { map, of } = require('./rxjs-sources/index.ts');

const seen = [];
of(1, 2)
  .pipe(map((n) => n * 2))
  .subscribe((n) => seen.push(n));
assert.deepStrictEqual(seen, [2, 4]);
if (process.env.EXPROPRIATE_ENABLE) {
  const inside = require('expropriate').expropriate('./rxjs-sources/internal/operators/map.ts');
  assert.deepStrictEqual(Object.keys(inside), ['operate', 'createOperatorSubscriber', 'map']);
}
