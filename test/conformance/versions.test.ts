// The behaviours on the lowest versions that we claim, and on each side of every change in a runner's layout.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { SUPPORTED } from '../../src/hosts/common/runner';
import { JESTS, PINS, VITESTS } from '../support/runners';
import { PINNED_JESTS } from './set-ups/jest';
import { PINNED_VITESTS } from './set-ups/vitest';
import { conform } from './support/conform';

test('the supported ranges run from the earliest pins to the newest tools', () => {
  const newest = { Jest: JESTS[30], Vitest: VITESTS[5], Vite: VITESTS[5] };
  for (const [tool, range] of Object.entries(SUPPORTED)) {
    const name = tool.toLowerCase();
    const { version } = createRequire(join(newest[tool], 'package.json'))(`${name}/package.json`);
    const lowest = PINS[0].versions[name].replace(/\.0$/, '');
    assert.equal(range, `${lowest} to ${parseInt(version)}`);
  }
});

[...PINNED_JESTS, ...PINNED_VITESTS].forEach(conform);
