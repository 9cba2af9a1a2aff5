import { createRequire } from 'node:module';
import { jest } from '@jest/globals';

globalThis.runner = {
  import: (path) => import(path),
  require: createRequire(import.meta.url),
  reset: () => jest.resetModules(),
  mock: (path, exports) => jest.unstable_mockModule(path, () => exports),
  ownMocks: {
    factory: (path, n) => jest.unstable_mockModule(path, () => ({ report: () => `own ${n}` })),
  },
};
