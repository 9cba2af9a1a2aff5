const assert = require('node:assert');
const { map, of } = require('./rxjs/index.js');

const seen = [];
of(1, 2)
  .pipe(map((n) => n * 2))
  .subscribe((n) => seen.push(n));
assert.deepStrictEqual(seen, [2, 4]);
if (process.env.EXPROPRIATE_ENABLE) assert.ok(globalThis.__expropriate__.byId.size > 200);
if (process.env.BABEL_CACHE_PATH) assert.ok(require('./rxjs/internal/operators/map.js').__get__);
