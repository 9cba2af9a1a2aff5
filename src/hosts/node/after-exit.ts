const { apply, defineProperty, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;

/** Runs `work` after every listener of `exit`. It adds no listener that a test could count or call. */
export function afterExit(work: (hasFailed: boolean) => void): void {
  const own = getOwnPropertyDescriptor(process, 'emit');
  function emitAndFinish(this: unknown, ...args: unknown[]): unknown {
    try {
      // The inherited one is looked up each time, since a test may spy on it.
      const emit = own?.value ?? (getPrototypeOf(process) as NodeJS.Process).emit;
      return apply(emit as () => unknown, this, args);
    } finally {
      if (args[0] === 'exit') {
        // A listener may have set another code, as mocha's does.
        const exitCode = Number(process.exitCode ?? args[1] ?? 0);
        const hasFailed = Boolean(exitCode);
        work(hasFailed);
      }
    }
  }
  defineProperty(process, 'emit', { value: emitAndFinish, writable: true, configurable: true });
}
