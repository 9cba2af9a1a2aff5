// The behaviours on the lowest versions that we claim, and on each side of every change in a runner's layout.
import { PINNED_JESTS } from './set-ups/jest';
import { PINNED_VITESTS } from './set-ups/vitest';
import { conform } from './support/conform';

[...PINNED_JESTS, ...PINNED_VITESTS].forEach(conform);
