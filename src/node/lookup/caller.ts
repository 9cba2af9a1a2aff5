import { isAbsolute, join } from 'node:path';
import { isOwnFile } from '../../config/own-files';
import { toPath } from '../paths';
import { workingDirectory } from '../../config/options';

type Entry = (...args: never[]) => unknown;

function framesAbove(entry: Entry, count: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    Error.prepareStackTrace = (_, frames) => frames;
    Error.stackTraceLimit = count;
    Error.captureStackTrace(holder, entry);
    return holder.stack!;
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

const paths = new Map<string, string>();

/** A frame with no file is a builtin such as `Array.prototype.map`. */
function firstOutside(frames: NodeJS.CallSite[]): string | undefined {
  for (const frame of frames) {
    const name = frame.getFileName();
    if (name && !paths.has(name)) paths.set(name, toPath(name));
    if (name && !isOwnFile(paths.get(name)!)) return paths.get(name);
  }
  return undefined;
}

/**
 * The file that called into expropriate. In a REPL or `node -e`, a file in the working directory.
 * Naming the function that it called makes this quicker.
 */
export function callerFile(entry?: Entry): string {
  const file =
    (entry && firstOutside(framesAbove(entry, 1))) ?? firstOutside(framesAbove(callerFile, 16));
  return file && isAbsolute(file) ? file : join(workingDirectory(), '[eval]');
}

/** Every file on the stack. */
export const callerFiles = (): string[] =>
  framesAbove(callerFiles, 100).map((frame) => toPath(frame.getFileName() ?? ''));
