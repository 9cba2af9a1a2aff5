// The part of the API that needs copies, for whichever host it is handed.
import type { DisposableUndo } from '../runtime/undo/groups';
import { endAllMocks, mockEverywhere } from './mock';
import type { CopyHost } from '../mocks/host';
import { load, loadSync } from './load';
import { mocksOf } from '../mocks/routes/mocks-of';
import type { Call, MockCall } from '../mocks/plan/options';

export interface MocksApi {
  load(call: Call): Promise<unknown>;
  loadSync(call: Call): unknown;
  mocksOf(copy: unknown): Record<string, unknown>;
  mock(call: MockCall): DisposableUndo;
  /** For a host to call when a test file has ended. */
  endAllMocks(): void;
}

export function createMocksApi(host: CopyHost): MocksApi {
  return {
    load: (call) => load(host, call),
    loadSync: (call) => loadSync(host, call),
    mocksOf,
    mock: (call) => mockEverywhere(host, call),
    endAllMocks,
  };
}
