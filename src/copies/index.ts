// The part of the API that needs copies, for whichever host it is handed.
import { mocksOf } from '../mocks/routes/mocks-of';
import type { Call, MockCall } from '../mocks/plan/options';
import type { DisposableUndo } from '../runtime/undo/groups';
import type { Host } from './host';
import { load, loadSync } from './load';
import { createMocking } from './mock';

export interface MocksApi {
  load(call: Call): Promise<unknown>;
  loadSync(call: Call): unknown;
  mocksOf(copy: unknown): Record<string, unknown>;
  mock(call: MockCall): DisposableUndo;
  /** For a host to call when a test file has ended. It ends the persistent ones too. */
  endAllMocks(): void;
}

export function createMocksApi(host: Host): MocksApi {
  return {
    load: (call) => load(host, call),
    loadSync: (call) => loadSync(host, call),
    mocksOf,
    ...createMocking(host),
  };
}
