import { vi } from 'vitest';

globalThis.runner = {
  // Vitest 4.0 does not resolve the name of a virtual module in a computed import.
  import: (path) => import(/* @vite-ignore */ path.replace(/^virtual:/, '/@id/__x00__$&')),
  actual: (path) => vi.importActual(path),
  reset: () => vi.resetModules(),
  settle: () => vi.dynamicImportSettled(),
  mock: (path, exports) => vi.doMock(path, () => exports),
  ownMocks: {
    factory: (path, n) => vi.doMock(path, () => ({ report: () => `own ${n}` })),
    automock: (path) => vi.doMock(path),
    file: (path) => vi.doMock(path),
    spy: (path) => vi.doMock(path, { spy: true }),
    original: (path) => vi.doMock(path, async (original) => ({ ...(await original()) })),
  },
};
