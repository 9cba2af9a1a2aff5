/* global expect, jest, test */
jest.deepUnmock('expropriate');
jest.unmock('./rate.js');

const { expropriate } = require('expropriate');
const rate = require('./rate.js');

test('where the config mocks every module', () => {
  expropriate('./rate.js').RATE = 10;
  expect(rate.scale(1)).toBe(10);
});
