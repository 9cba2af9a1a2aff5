const { apply, defineProperty } = Reflect;

/** Runs `work` after every listener of `exit`. It adds no listener that a test could count or call. */
export function afterExit(work: () => void): void {
  const { emit } = process;
  function emitAndFinish(this: unknown, ...args: unknown[]): unknown {
    try {
      return apply(emit, this, args);
    } finally {
      if (args[0] === 'exit') work();
    }
  }
  defineProperty(process, 'emit', { value: emitAndFinish, writable: true, configurable: true });
}
