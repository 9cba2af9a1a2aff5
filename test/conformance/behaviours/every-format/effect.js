import { auto, expropriate, partial, replace, replaceImports } from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as marked from './fixtures/intrusive-importer.js';
import * as loaded from './fixtures/used-while-loading.js';

const fake = () => 'fake';
const replaceIn = (mock) => replaceImports(marked, { './dependency.js': mock });

// expected.ts has the warnings.
behaviour('effect: a write that no function can see warns, and one that is seen does not', () => {
  replace(loaded, { connect: fake });
  expropriate(loaded).query = fake;
  deepEqual([loaded.send(), loaded.service.query()], ['real', 'real']);

  replace(loaded, { client: { send: fake } });
  equal(loaded.send(), 'fake');
});

behaviour('effect: replace and the handle refuse a helper by name', () => {
  const helper = partial({ send: fake });
  refuses(() => replace(loaded, { client: helper }), 'BAD_ARGUMENT', /^partial.*replaceImports/);
  refuses(() => (expropriate(loaded).client = auto(fake)), 'BAD_ARGUMENT', /^auto\(\)/);
  equal(loaded.send(), 'real');
});

behaviour('effect: extra names do no harm in a mock that has all that the module takes', () => {
  const undo = replaceIn({ query: fake, other: fake, extra: fake });
  deepEqual(marked.ask(), ['fake', 'fake', 'fake', 'fake']);
  undo();

  refuses(() => replaceIn({ query: fake, othre: fake }), 'NO_IMPORT', /'othre'/);
  const stray = partial({ query: fake, other: fake, extra: fake });
  refuses(() => replaceIn(stray), 'NO_IMPORT', /'extra'/);
});

behaviour("effect: another tool's habit gets an answer that leads to the fix", () => {
  refuses(() => replaceIn(auto), 'BAD_ARGUMENT', /^auto\(\).*not called/);
  refuses(() => replaceIn({ query: auto }), 'BAD_ARGUMENT', /^auto\(\).*not called/);
  deepEqual(marked.ask(), ['real', 'other', 'real', 'other']);
});
