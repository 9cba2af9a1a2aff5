// A method of a runner's that has gone would fail only when it is called, and one that we override never.
import { unknownRunner } from '../../errors';
import type { Loose } from '../../types';

const has = (object: Loose, path: string): boolean =>
  path.split('.').reduce((owner, name) => owner?.[name], object) !== undefined;

/** `runner` is its name and its version. A path is such as 'mockState.shouldMockCjs'. */
export function assertMembers(runner: string, object: unknown, paths: string[]): void {
  const absent = paths.find((path) => !has(object, path));
  if (absent) throw unknownRunner(runner, `it has no ${absent}`);
}
