// These use nothing of the API. They also run with the switch off, and give the coverage figures.
import { deepEqual, equal } from '../check.js';
import { behaviour } from '../suite.js';
import * as bindings from './fixtures/bindings.js';
import * as globals from './fixtures/globals.js';
import * as importer from './fixtures/importer.js';
import * as inner from './fixtures/inner-tags.js';
import * as marked from './fixtures/intrusive-importer.js';
import * as members from './fixtures/members.js';

behaviour('untouched: modules give what they would without us', () => {
  deepEqual(bindings.all(), [1, 2, 3, 4, 5]);
  equal(bindings.add(0), 'kg');
  deepEqual(importer.ask(), ['real', 'other']);
  equal(importer.askOnly(true), 'real');
});

behaviour('untouched: so do those in which characters moved', () => {
  deepEqual(marked.ask(), ['real', 'other', 'real', 'other']);
  equal(globals.late(), 'absent');
  deepEqual(new members.Child().read(), [0, 'base']);
  equal(inner.priced(3)(), 3);
});
