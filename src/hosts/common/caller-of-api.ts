// Which file called the browser's build of the API, from inside a runner.

const ENOUGH_FRAMES = 20;

/** The file of each frame of the stack, innermost first. */
function filesOnStack(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = ENOUGH_FRAMES;
    Error.prepareStackTrace = (_, frames) => frames;
    const stack: unknown = new Error().stack;
    // Only V8 gives frames. Other engines give lines of the form `name@url:line:column`.
    if (typeof stack === 'string') return stack.match(/https?:.*(?=:\d+:\d+$)/gm) ?? [];
    return (stack as NodeJS.CallSite[]).flatMap((frame) => frame.getFileName() ?? []);
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** The files on the stack are this one, the API's and then the caller: start.cjs <- browser.cjs <- cart.test.js. */
export const callerOfApi = (): string | undefined => [...new Set(filesOnStack())][2];
