/* global it */
const all = require('./required.cjs');

it('the names', () => console.log(`SEEN:${Object.getOwnPropertyNames(all).sort()}:END`));
