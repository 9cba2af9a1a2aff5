// The API loads this file when a test in Vitest first calls `load` or `mock`.
import type { RunnerMocks } from '../../../common/runner';
import { relayTo } from './ask';

let mocksOfFile: (() => RunnerMocks) | undefined;

function start(address: string): () => RunnerMocks {
  // The thread starts up while the rest is loaded.
  relayTo(address);
  return (require('./host') as typeof import('./host')).startHost(address);
}

export const mocksInVitest = (address: string): RunnerMocks => (mocksOfFile ??= start(address))();
