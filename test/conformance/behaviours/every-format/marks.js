import { expropriate } from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as all from './fixtures/marked-all.js';
import * as closing from './fixtures/marked-false.js';
import * as none from './fixtures/marked-none.js';
import * as mistaken from './fixtures/mistaken-marks.js';
import * as spellings from './fixtures/spellings.js';
import * as tags from './fixtures/tagged.js';
import { tagged } from './fixtures/tagged.js';
import * as unmarked from './fixtures/unmarked.js';
import * as unpublishable from './fixtures/unpublishable.js';

const NOT_PUBLISHED_BY_US = ['shown', 'shownOfNone', '__esModule'];

const open = (module) => Object.keys(expropriate(module)).sort();

const published = (module) =>
  Object.getOwnPropertyNames(module)
    .filter((name) => !NOT_PUBLISHED_BY_US.includes(name))
    .sort();

behaviour('marks: with none, everything is open and nothing is published', () => {
  deepEqual(open(unmarked), ['a', 'b', 'shown', 'unit']);
  deepEqual(published(unmarked), []);
});

behaviour('marks: a tagged name can be imported', () => {
  equal(tagged(), 1);
  equal(expropriate(tags).tagged, tagged);
});

behaviour('marks: a tag covers its declaration, and closes the untagged', () => {
  const names = ['count', 'first', 'others', 'second', 'tagged'];
  deepEqual(published(tags), names);
  deepEqual(open(tags), [...names, 'shown', 'unit'].sort());
});

behaviour('marks: a published name is live', () => {
  expropriate(tags).count = 7;
  equal(tags.count, 7);
  tags.shown();
  equal(tags.count, 8);
});

behaviour('marks: a closed name says which mark closed it', () => {
  const inside = expropriate(tags);
  const byTags = /'untagged'.*closed by the file's '@expropriate' tags \(line 3\)/;
  refuses(() => inside.untagged, 'NO_BINDING', byTags);
  refuses(() => (inside.shut = 1), 'NO_BINDING', /'@expropriate false' on line 12/);
  equal('untagged' in inside, false);
});

behaviour('marks: every spelling of a tag', () => {
  const ours = ['apart', 'block', 'doc', 'inline', 'remark', 'tight'];
  const names = [...ours, 'forTest', 'forTesting', 'testExport'].sort();
  deepEqual(published(spellings), names);
  deepEqual(open(spellings), [...names, 'shown'].sort());
});

behaviour('marks: all publishes all but imports and what false closes', () => {
  deepEqual(open(all), ['a', 'b', 'shown', 'unit']);
  deepEqual(published(all), ['a', 'b']);
});

behaviour('marks: none beats tags', () => {
  deepEqual(published(none), []);
  refuses(() => expropriate(none), 'OUT_OF_REACH');
});

behaviour('marks: false alone does not tag the file', () => {
  deepEqual(open(closing), ['b', 'shown']);
  deepEqual(published(closing), []);
});

behaviour('marks: mistaken ones change nothing', () => {
  deepEqual(open(mistaken), ['a', 'b', 'shown']);
  deepEqual(published(mistaken), []);
});

behaviour('marks: a name that cannot be published stays open, and hides no real export', () => {
  deepEqual(published(unpublishable), ['taken']);
  equal(unpublishable.taken, 'real');
  const { then, taken } = expropriate(unpublishable);
  deepEqual([then, taken], [1, 'private']);
});
