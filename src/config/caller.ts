// Which file called us, as V8's stack shows it.
import { isAbsolute, join } from 'node:path';
import { workingDirectory } from './find';
import { isOwnFile } from './own-files';
import { toPath } from './paths';

type Callee = (...args: never[]) => unknown;

/** More than ever lie between a function of the API and this file. */
const OWN_FRAMES = 16;
const ALL_FRAMES = 100;

// Taken now, before a test can stub them.
const { captureStackTrace } = Error;
const isAbsolutePath = isAbsolute;

const asFrames = (_: Error, frames: NodeJS.CallSite[]): NodeJS.CallSite[] => frames;

function framesAbove(callee: Callee, count: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder = { stack: [] as NodeJS.CallSite[] };
  try {
    Error.prepareStackTrace = asFrames;
    Error.stackTraceLimit = count;
    captureStackTrace(holder, callee);
    return holder.stack;
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

const paths = new Map<string, string>();

function firstOutside(frames: NodeJS.CallSite[]): string | undefined {
  for (const frame of frames) {
    // A frame with no file is a builtin such as `Array.prototype.map`.
    const name = frame.getFileName();
    if (!name) continue;

    const path = paths.get(name) ?? toPath(name);
    paths.set(name, path);
    if (!isOwnFile(path)) return path;
  }
  return undefined;
}

/**
 * The file that called into expropriate. In a REPL or `node -e`, a file in the working directory.
 * Naming the function that it called makes this quicker.
 */
export function callerFile(callee?: Callee): string {
  const direct = callee && firstOutside(framesAbove(callee, 1));
  const file = direct ?? firstOutside(framesAbove(callerFile, OWN_FRAMES));
  return file && isAbsolutePath(file) ? file : join(workingDirectory(), '[eval]');
}

/** Every file on the stack. */
export const callerFiles = (): string[] =>
  framesAbove(callerFiles, ALL_FRAMES).map((frame) => toPath(frame.getFileName() ?? ''));
