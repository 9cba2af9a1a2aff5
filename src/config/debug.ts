import { writeSync } from 'node:fs';
import { trim } from '../shared/captured';
import { once } from '../shared/once';

const write = writeSync;
const { env } = process;

// It is read when first needed, so that importing us reads no variable but the switch.
export const isDebugging = once(() => trim(env.EXPROPRIATE_DEBUG ?? '') === 'true');

// Not process.emitWarning: that waits a tick, and so is lost when the mistake that it explains
// ends the process, or when it comes from the hooks thread.
export function print(line: string): void {
  try {
    write(2, `${line}\n`);
  } catch {
    process.stderr.write(`${line}\n`);
  }
}

export function debug(message: string): void {
  if (isDebugging()) print(`expropriate: ${message}`);
}
