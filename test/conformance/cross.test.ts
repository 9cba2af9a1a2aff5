// The cross of shapes, imports and fakes, in every host. Node's own set-ups run all of it.
import { cross } from './cross';
import { ANGULAR_SET_UPS } from './set-ups/angular';
import { BUNDLER_SET_UPS } from './set-ups/bundlers';
import { JEST_SET_UPS } from './set-ups/jest';
import { NODE_RUNNER_SET_UPS, NODE_SET_UPS } from './set-ups/node';
import { RUNTIME_SET_UPS } from './set-ups/runtimes';
import { VITEST_SET_UPS } from './set-ups/vitest';

const [esm, commonJs, ...compiled] = NODE_SET_UPS;
for (const setUp of [esm, commonJs]) cross(setUp, { size: Infinity });

const others = [
  compiled,
  NODE_RUNNER_SET_UPS,
  JEST_SET_UPS,
  VITEST_SET_UPS,
  BUNDLER_SET_UPS,
  RUNTIME_SET_UPS,
  ANGULAR_SET_UPS,
];
for (const setUp of others.flat()) cross(setUp);
