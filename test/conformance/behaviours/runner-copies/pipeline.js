import { load, partial } from 'expropriate';
import { deepEqual, equal, errorOf } from '../check.js';
import { behaviour } from '../suite.js';
import * as shared from '../copies/fixtures/service.js';

const SERVICE = '../copies/fixtures/service.js';

behaviour(
  'load: a stack trace names the same line for a copy as for the shared instance',
  async () => {
    const lineOf = (fail) => /\/(service\.\w+)[^:]*:(\d+):/.exec(errorOf(fail).stack).slice(1);
    deepEqual(lineOf((await load(SERVICE)).fail), lineOf(shared.fail));
  },
);

behaviour("load: a specifier and a key may be the runner's aliases", async () => {
  const mocks = { '@/copies/fixtures/store.js': partial({ query: () => 'fake' }) };
  const copy = await load('@/copies/fixtures/service.js', { mocks });
  deepEqual([copy.list(), copy.state() === shared.state()], [['fake', 'real'], true]);
});

behaviour(
  "load: the runner's own mock counts as the real module, and our key beats it",
  async (host) => {
    const repo = { find: () => 'runner', stamp: () => 0 };
    const undo = host.mockModule('../behaviours/copies/fixtures/repo.js', repo);
    try {
      const store = { './store.js': partial({ query: () => 'fake' }) };
      deepEqual((await load(SERVICE, { mocks: store, deep: true })).list(), ['fake', 'runner']);

      const copy = await load(SERVICE, { mocks: { './repo.js': partial({ find: () => 'ours' }) } });
      deepEqual(copy.list(), ['real', 'ours']);
      equal(copy.times()[1], 0);
    } finally {
      undo();
    }
  },
);
