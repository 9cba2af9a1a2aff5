import { jest } from '@jest/globals';

globalThis.runner = {
  import: (path) => require(path),
  actual: (path) => jest.requireActual(path),
  reset: () => jest.resetModules(),
  mock: (path, exports) => jest.doMock(path, () => exports),
  ownMocks: {
    factory: (path, n) => jest.doMock(path, () => ({ report: () => `own ${n}` })),
    automock: (path) => jest.doMock(path),
    original: (path) => jest.doMock(path, () => ({ ...jest.requireActual(path) })),
  },
};
