// What is particular to a copy of an ES module.
import { load, partial } from 'expropriate';
import { equal, match, ok } from '../check.js';
import { behaviour } from '../suite.js';
import * as where from './fixtures/copy/where.js';
import { client as realClient } from './fixtures/helpers/client-user.js';

behaviour('load: a copy of an ES module shows the real file', async () => {
  const copy = await load('./fixtures/copy/where.js');
  for (const [name, value] of Object.entries(where.where())) {
    // Jest 29 has nothing but the URL.
    if (value !== undefined) equal(copy.where()[name], value);
  }
  equal(copy.frame(), where.frame());
  match(copy.frame(), /where\.\w+:\d+:\d+\)$/);
});

behaviour('load: partial keeps the methods of an imported instance, and __esModule', async () => {
  const mocks = { '../../../copies/fixtures/helpers/client.cjs': partial({ host: 'fake' }) };
  const { client } = await load('./fixtures/helpers/client-user.js', { mocks });
  equal(client.url(), 'fake/');
  equal(client.__esModule, true);
  ok(client instanceof realClient.constructor);
});
