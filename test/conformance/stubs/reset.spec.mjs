import { expropriate } from 'expropriate';
import { expect, test, vi } from 'vitest';
import './key.mjs';

vi.mock('node:path', () => ({}));

test('after resetModules, nothing of ours starts again', async () => {
  const { lookup } = globalThis.__expropriate__;
  vi.resetModules();
  await import('./key.mjs');
  expect(globalThis.__expropriate__.lookup).toBe(lookup);
  expect((await import('expropriate')).expropriate).toBe(expropriate);
  expect(typeof expropriate('./key.mjs').key).toBe('symbol');
});
