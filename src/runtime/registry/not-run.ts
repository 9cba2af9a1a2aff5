// A tagged binding inside a function gets its accessor when that function runs. Until then,
// generated code calls `notRun` in its place, which answers with itself.
import { registry, type NotRunFields } from './layout';

export function createNotRunFields(): NotRunFields {
  const notRun = (): unknown => notRun;
  return { notRun };
}

export const isNotRun = (answer: unknown): boolean => answer === registry().notRun;
