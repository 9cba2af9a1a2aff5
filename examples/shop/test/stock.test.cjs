const assert = require('node:assert/strict');
const { test } = require('node:test');
const { expropriate } = require('expropriate');
const stock = require('../src/stock.cjs');

test('CommonJS: the handle reads private state', () => {
  stock.reserve('tea', 3);
  assert.equal(expropriate(stock).levels.get('tea'), 7);
});
