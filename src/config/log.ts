import { writeSync } from 'node:fs';
import { once } from '../once';
import { formatWarning, type Warning } from '../warnings';

const write = writeSync;
// It is read when first needed, so that importing us reads no variable but the switch.
const isDebugging = once(() => process.env.EXPROPRIATE_DEBUG?.trim() === 'true');
const shown = new Set<string>();

// Not process.emitWarning: that waits a tick, and so is lost when the mistake that it explains
// ends the process, or when it comes from the hooks thread.
function print(line: string): void {
  try {
    write(2, `${line}\n`);
  } catch {
    process.stderr.write(`${line}\n`);
  }
}

/** Prints a warning, once. */
export function warn(warning: Warning): void {
  if (shown.has(warning.message)) return;
  shown.add(warning.message);
  print(formatWarning(warning));
}

export function debug(message: string): void {
  if (isDebugging()) print(`expropriate: ${message}`);
}
