// The CommonJS module whose body is running, for a host that can tell.
import { registry } from './layout';
import type { CommonJsModule } from './records';

export const runningModule = (): CommonJsModule | undefined => registry().running;

/** Gives the module that ran before, which the caller puts back once this one has finished. */
export function setRunningModule(module: CommonJsModule | undefined): CommonJsModule | undefined {
  const outer = runningModule();
  registry().running = module;
  return outer;
}
