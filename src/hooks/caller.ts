import { isAbsolute, join } from 'node:path';
import { isOwnFile } from '../config/selection';
import { toPath } from './paths';

/** The file that called into expropriate. In a REPL or `node -e`, a file in the working directory. */
export function callerFile(): string {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  let sites: NodeJS.CallSite[];
  try {
    Error.prepareStackTrace = (_, frames) => frames;
    Error.stackTraceLimit = 12;
    Error.captureStackTrace(holder, callerFile);
    sites = holder.stack!;
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
  for (const site of sites) {
    const name = site.getFileName();
    // A frame with no file is a builtin such as `Array.prototype.map`.
    if (!name) continue;
    const file = toPath(name);
    if (isOwnFile(file)) continue;
    if (isAbsolute(file)) return file;
    break;
  }
  return join(process.cwd(), '[eval]');
}
