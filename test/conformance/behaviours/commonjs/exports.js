const { expropriate, replace, restoreAll } = require('expropriate');
const { deepEqual, equal, refuses } = require('../check.js');
const { behaviour } = require('../suite.js');
const copied = require('./fixtures/copied-export.js');
const frozenCompiled = require('./fixtures/frozen-compiled.js');
const late = require('./fixtures/late-export.js');
const properties = require('./fixtures/properties.js');
const wholeClass = require('./fixtures/whole-class.js');
const frozen = require('./fixtures/whole-frozen.js');
const wholeFunction = require('./fixtures/whole-function.js');
const primitive = require('./fixtures/whole-primitive.js');

behaviour('module.exports: a published name is a hidden getter and setter', () => {
  deepEqual(Object.keys(properties), ['double']);
  properties.rate = 10;
  equal(properties.double(1), 10);
  restoreAll();
  equal(properties.double(1), 2);
});

behaviour('module.exports: an export that is made later wins over a published name', () => {
  late.init();
  deepEqual([late.a, expropriate(late).a], ['real', 'private']);
});

behaviour('module.exports: it keeps its copy of a replaced function', () => {
  replace(copied, { inner: () => 'fake' });
  deepEqual([copied.outer(), copied.inner()], ['fake', 'real']);
});

behaviour('module.exports: a function names its module', () => {
  expropriate(wholeFunction).RATE = 10;
  equal(wholeFunction(1), 10);
});

behaviour('module.exports: a class gives its module and its static members', () => {
  deepEqual({ ...expropriate(wholeClass) }, { x: 1, '#n': 2 });
});

behaviour('module.exports: a tag stays open where it is frozen or a primitive', () => {
  deepEqual([frozen.a, expropriate(frozen).a], [undefined, 1]);
  refuses(() => expropriate(primitive), 'BAD_ARGUMENT', /specifier/);
  equal(expropriate('./fixtures/whole-primitive.js').a, 1);
});

behaviour('module.exports: a write that the module would not read back is refused', () => {
  const writing = () => replace(frozenCompiled, { rate: 3 });
  refuses(writing, 'READ_ONLY', /would go on reading the real value/);
  equal(frozenCompiled.total(), 2);
});
