/* global expect, jest, test */
// These come before the first `require` of the API, as a hoisted `jest.mock` does.
for (const name of ['fs', 'module', 'os', 'url', 'util', 'vm', 'zlib']) {
  jest.doMock(name, () => ({}));
}
jest.mock('path');

const { expropriate } = require('expropriate');
const rate = require('./rate.js');

test('by specifier', () => expect(expropriate('./rate').RATE).toBe(2));

test('by exports', () => expect(expropriate(rate).RATE).toBe(2));

test('an error gives its cause', () => {
  expect(() => expropriate('./jest.config.js')).toThrow(/Cannot reach into .*jest\.config/);
});
