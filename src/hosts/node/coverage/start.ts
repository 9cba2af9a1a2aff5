// What the preload does in a process whose coverage is read. No other loads this file.
import { mendCoverageAtExit } from './at-exit';
import { mendCoverageInInspector } from './in-inspector';
import { isReadByInspector } from './measuring';

export function startMendingCoverage(): void {
  mendCoverageAtExit();
  if (isReadByInspector) mendCoverageInInspector();
}
