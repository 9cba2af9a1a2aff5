import assert from 'node:assert/strict';

const words = (text) => text.toLowerCase().match(/[a-z\d]+/g) ?? [];

export const slug = (title) => words(title).join('-');

/* export for test */
function testWordsDropPunctuation() {
  assert.deepEqual(words('Tea, please!'), ['tea', 'please']);
}

/* export for test */
function testSlugOfNothing() {
  assert.equal(slug('?!'), '');
}
