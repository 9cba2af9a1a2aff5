const { expropriate, replaceImports } = require('expropriate');
const { deepEqual, equal } = require('../check.js');
const { behaviour } = require('../suite.js');
const markedLazy = require('./fixtures/intrusive-lazy-require.js');
const unmarkedLazy = require('./fixtures/lazy-require.js');
const requires = require('./fixtures/requires.js');

const WRAPPED = [
  require('./fixtures/wrapper-arrow.js'),
  require('./fixtures/wrapper-called.js'),
  require('./fixtures/wrapper-exported.js'),
  require('./fixtures/wrapper-function.js'),
  require('./fixtures/wrapper-umd.js'),
];

behaviour('require: replaceImports reaches every form at the top level', () => {
  const mocks = { '../../every-format/fixtures/dependency.js': { query: () => 'fake' } };
  const undo = replaceImports(requires, mocks);
  deepEqual(requires.ask(), ['fake', 'fake', 'fake']);
  undo();
  deepEqual(requires.ask(), ['real', 'real', 'real']);
});

for (const [how, module] of [
  ['with the mark', markedLazy],
  ['with no mark', unmarkedLazy],
]) {
  behaviour(`require: replaceImports reaches one inside a function, ${how}`, () => {
    const undo = replaceImports(module, { './whole-function.js': () => 'fake' });
    equal(module.scale(1), 'fake');
    undo();
    equal(module.scale(1), 2);
  });
}

behaviour('intrusive: the bindings inside an IIFE or a UMD wrapper are top-level', () => {
  for (const module of WRAPPED) {
    expropriate(module).RATE = 10;
    equal(module.scale(1), 10);
  }
});
