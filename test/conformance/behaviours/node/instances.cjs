const { inspect } = require('node:util');
const { expropriate } = require('expropriate');
const { equal, match, refuses } = require('../check.js');
const { behaviour } = require('../suite.js');

const FILE = require.resolve('./fixtures/cached.cjs');

behaviour('instances: a specifier names what require gives, not what ran last', () => {
  const first = require(FILE);
  const cached = require.cache[FILE];
  // This is how proxyquire and its like get a second instance.
  delete require.cache[FILE];
  const second = require(FILE);
  require.cache[FILE] = cached;

  expropriate(FILE).RATE = 10;
  equal(first.scale(1), 10);
  equal(second.scale(1), 2);
});

behaviour("instances: one that has left require's cache is not named by a specifier", () => {
  const old = require(FILE);
  delete require.cache[FILE];
  refuses(() => expropriate(FILE), 'OUT_OF_REACH', /new instance/);
  equal(expropriate(old).RATE, 2);
});

behaviour('handle: console.log shows its names and values', () => {
  match(inspect(expropriate(require(FILE))), /RATE: 2/);
});
