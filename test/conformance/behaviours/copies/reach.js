// How far a mock or a global reaches.
import { EOL } from 'node:os';
import { load, mock, redirect } from 'expropriate';
import { equal, rejects } from '../check.js';
import { isEsm } from '../set-up.js';
import { behaviour, warns } from '../suite.js';
import requires from './fixtures/later.cjs';

const get = async (specifier) =>
  isEsm ? import(/* @vite-ignore */ specifier) : require(specifier);

behaviour(
  'load: globals hold after a plain copy, and one that is only mentioned warns',
  async () => {
    const file = './fixtures/reach/mentions.js';
    await load(file);
    const copy = await load(file, { globals: { Date: { now: () => 1 }, fetch: 1 } });
    equal(copy.now()[0], 1);
    warns(/UNUSED_GLOBAL: 'fetch' .*mentions/);
  },
);

behaviour('mock: it reaches any depth of a load, and nothing holds it once undone', async () => {
  const top = './fixtures/reach/top.js';
  const undo = mock('./fixtures/reach/db.cjs', { query: () => 'fake' });
  equal((await load(top)).find(), 'fake');
  equal((await get(top)).find(), 'fake');

  undo();
  equal((await load(top)).find(), 'real');
  equal((await get(top)).find(), 'real');
  equal(requires.later('./reach/repo.cjs').find(), 'real');
});

const WORKSPACE_USER = './fixtures/reach/workspace-user.js';

behaviour('load: a glob says that it follows no alias', async () => {
  const loading = load(WORKSPACE_USER, { mocks: { '@/lib/*': {} } });
  await rejects(loading, 'UNRESOLVED', /does not follow aliases/);
});

behaviour('load: redirect() finds the mock of a workspace package at the root', async () => {
  const copy = await load(WORKSPACE_USER, { mocks: { workspace: redirect() } });
  equal(copy.name, 'manual');
});

behaviour('load: deep follows a computed require of a package that has run before', async () => {
  equal(requires.later('./plans/computes-name-user.cjs').lineEnd(), EOL);
  const mocks = { 'node:os': { EOL: 'fake' } };
  const copy = await load('./fixtures/plans/computes-name-user.cjs', { mocks, deep: true });
  equal(copy.lineEnd(), 'fake');
});
