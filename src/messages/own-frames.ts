// A usage error starts at the line that made the mistake, as one of node:assert does.

/** More than ever lie between the API and the place where an error is made. */
const MOST_OWN_FRAMES = 40;
const BEFORE_FRAME = '\n    at ';

// Taken now, before a test can stub it.
const { captureStackTrace } = Error;

/** A bundler that takes this file in gives it another name or none, and then no frame is known as ours. */
const BUILT_FILE = /^(.*[\\/]dist[\\/])(?:chunks[\\/][\w-]+\.js|browser\.cjs)$/;

function ownFolder(): string | undefined {
  const file = typeof __filename === 'string' ? __filename : '';
  return BUILT_FILE.exec(file)?.[1];
}

/** Our code calls built-ins and Node's modules, which call it back. */
const isOfEngine = (frame: string): boolean => !/:\d+/.test(frame) || /(?:^|[( ])node:/.test(frame);

/** Makes an error whose stack leaves out the frames of ours at its top. */
export function withoutOwnFrames<Made extends Error>(make: () => Made): Made {
  const folder = ownFolder();
  const limit = Error.stackTraceLimit;
  if (folder === undefined || !(limit > 0)) return make();

  Reflect.set(Error, 'stackTraceLimit', limit + MOST_OWN_FRAMES);
  const error = make();
  Reflect.set(Error, 'stackTraceLimit', limit);
  if (typeof error.stack !== 'string') return error;

  const [head, ...frames] = error.stack.split(BEFORE_FRAME);
  const first = frames.findIndex((frame) => !frame.includes(folder) && !isOfEngine(frame));
  const kept = frames.slice(Math.max(first, 0)).slice(0, limit);
  error.stack = [head, ...kept].join(BEFORE_FRAME);
  return error;
}

/** For an error that is made after an `await`, when the stack may no longer show any frame of the test. */
export async function startingAtCallOf<Result>(
  callee: (...args: never[]) => unknown,
  work: () => Promise<Result>,
): Promise<Result> {
  const call: { stack?: string } = {};
  captureStackTrace?.(call, callee);
  try {
    return await work();
  } catch (error) {
    const folder = ownFolder();
    const { code, stack } = Object(error) as { code?: unknown; stack?: unknown };
    const isOurs = String(code).startsWith('ERR_EXPROPRIATE_') && typeof stack === 'string';
    const [head, top] = isOurs ? stack.split(BEFORE_FRAME) : [];
    const [, ...frames] = call.stack?.split(BEFORE_FRAME) ?? [];

    const showsOnlyOurs = folder !== undefined && top?.includes(folder);
    if (showsOnlyOurs) (error as Error).stack = [head, ...frames].join(BEFORE_FRAME);
    throw error;
  }
}
