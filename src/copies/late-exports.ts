// In a cycle, the module of a mock can run before the real module that it stands on has finished:
//
//   index.js (mocked) -> check.js -> the mock of index.js, while index.js still lacks send.js
//
// It has nothing yet to set those exports to. So it tries again whenever another module has run.
import type { Retry } from '../mocks/routes/types';
import { hardened } from '../runtime/hardened';
import { afterEachEsModule } from '../runtime/registry/extensions';
import { once } from '../shared/once';

/** Each gives true once it need not be called again. */
const waiting = hardened(new Set<() => boolean>());

/** A tail calls this, so it runs under a test's stubs. */
export function retryLateExports(): void {
  if (waiting.size === 0) return;
  waiting.forEach((retry) => {
    if (retry()) waiting.delete(retry);
  });
}

const watchTails = once((): void => afterEachEsModule(retryLateExports));

/**
 * To be called when the module of a mock has run. Until `isOver`, an export that is `undefined` may
 * only be early, as a `var` is.
 */
export function awaitLateExports(retry: Retry | undefined, isOver: () => boolean): void {
  // The modules of a package have no tail. The outermost mock of a cycle runs after all of them.
  retryLateExports();
  if (!retry) return;

  watchTails();
  waiting.add(() => retry({ isLast: isOver() }));
  void Promise.resolve().then(retryLateExports);
}
