import { load, mock } from 'expropriate';
import { deepEqual } from '../check.js';
import { behaviour } from '../suite.js';

const query = () => 'fake';
const other = () => 'fake too';

behaviour('load: a copy gets its mocks', async () => {
  const mocks = { './dependency.js': { query, other } };
  const copy = await load('./fixtures/importer.js', { mocks });
  deepEqual(copy.ask(), ['fake', 'fake too']);
});

behaviour('mock: a later copy gets it', async () => {
  mock('./fixtures/dependency.js', { query, other });
  const copy = await load('./fixtures/importer.js');
  deepEqual(copy.ask(), ['fake', 'fake too']);
});
