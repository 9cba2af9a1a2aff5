const { apply, defineProperty, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;

/** Runs `work` after every listener of `exit`. It adds no listener that a test could count or call. */
export function afterExit(work: (hasFailed: boolean) => void): void {
  // `process` has a prototype to itself, where the wrapper does not show among its own properties.
  const holder = Object.hasOwn(process, 'emit') ? process : (getPrototypeOf(process) as object);
  const own = getOwnPropertyDescriptor(holder, 'emit');

  function emitAndFinish(this: unknown, ...args: unknown[]): unknown {
    try {
      // The inherited one is looked up each time, since a test may spy on it.
      const emit = own?.value ?? (getPrototypeOf(holder) as NodeJS.Process).emit;
      return apply(emit as () => unknown, this, args);
    } finally {
      if (args[0] === 'exit' && this === process) {
        // A listener may have set another code, as mocha's does.
        const exitCode = +(process.exitCode ?? (args[1] as number | undefined) ?? 0);
        work(exitCode !== 0);
      }
    }
  }
  defineProperty(holder, 'emit', { value: emitAndFinish, writable: true, configurable: true });
}
