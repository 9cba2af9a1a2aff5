/* global expect, test */
const realSymbol = Symbol;
globalThis.Symbol = undefined;
const rate = require('./rate.js');
globalThis.Symbol = realSymbol;

test('the first module loads with a built-in removed', () => {
  expect(require('expropriate').expropriate(rate).RATE).toBe(2);
});
