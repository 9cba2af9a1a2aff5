/* global jest */
const { expropriate } = require('expropriate');
const { deepEqual, equal, refuses } = require('../check.js');
const { behaviour } = require('../suite.js');

const RATE = './fixtures/rate.js';

function fresh(name, run) {
  behaviour(name, () => {
    jest.resetModules();
    run();
  });
}

fresh('instances: a specifier names what require gives, after an automock ran it again', () => {
  const rate = require(RATE);
  jest.createMockFromModule('./fixtures/report.js');
  expropriate(RATE).RATE = 10;
  equal(rate.scale(1), 10);
});

fresh(
  'instances: inside isolateModules it names the isolated one, and afterwards the other',
  () => {
    const shared = require(RATE);
    let isolated;
    jest.isolateModules(() => {
      isolated = require(RATE);
      expropriate(RATE).RATE = 5;
    });
    expropriate(RATE).RATE = 10;
    deepEqual([isolated.scale(1), shared.scale(1)], [5, 10]);
  },
);

fresh('instances: after resetModules it names none, until the module is loaded again', () => {
  const old = require(RATE);
  jest.resetModules();
  refuses(() => expropriate(RATE), 'OUT_OF_REACH', /new instance/);

  const next = require(RATE);
  expropriate(RATE).RATE = 10;
  deepEqual([old.scale(1), next.scale(1), expropriate(old).RATE], [2, 10, 2]);
});

fresh('instances: a module that is automocked is not named by its specifier', () => {
  jest.doMock(RATE);
  require(RATE);
  jest.dontMock(RATE);
  refuses(() => expropriate(RATE), 'OUT_OF_REACH', /mock/);
});

fresh('instances: the module behind a partial mock is', () => {
  jest.doMock(RATE, () => ({ ...jest.requireActual(RATE) }));
  const rate = require(RATE);
  jest.dontMock(RATE);
  expropriate(RATE).RATE = 10;
  equal(rate.scale(1), 10);
});

fresh('stubs: after resetModules, a module and the API load with a built-in removed', () => {
  const real = Symbol;
  let loaded;
  globalThis.Symbol = undefined;
  try {
    loaded = [require('./fixtures/key.js').key, require('expropriate').expropriate];
  } finally {
    globalThis.Symbol = real;
  }
  deepEqual(loaded, ['key', expropriate]);
});
