const { equal } = require('../check.js');
const { behaviour } = require('../suite.js');

behaviour('untouched: every form of require gives its value', () => {
  equal(require('./fixtures/properties.js').double(1), 2);
  equal(require('./fixtures/intrusive-lazy-require.js').scale(1), 2);
  equal(require('./fixtures/wrapper-umd.js').scale(1), 2);
  equal(require('./fixtures/whole-primitive.js'), 7);
});
