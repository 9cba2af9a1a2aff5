import { load } from 'expropriate';
import { deepEqual } from '../check.js';
import { behaviour } from '../suite.js';

behaviour('load: a key with a query stands for that query alone', async () => {
  const seenWith = async (mocks) => (await load('./fixtures/queries/user.js', { mocks })).seen;

  deepEqual(await seenWith({ './name.js?a': { name: 'a' } }), ['real', 'a', 'real']);
  const both = { './name.js?a': { name: 'a' }, './name.js?b': { name: 'b' } };
  deepEqual(await seenWith(both), ['real', 'a', 'b']);
  deepEqual(await seenWith({ './name.js': { name: 'all' } }), ['all', 'all', 'all']);
});
