// What the analysis has to say against a file: warnings about its marks, and writes that it refuses.
import type { Binding } from '../types';
import type { Warning } from '../../warnings';
import { lineFinder } from '../lines';

/** Collects the warnings about one file, and words their positions. */
export interface Report {
  warnings: Warning[];
  lineOf(position: number): number;
  at(position: number): string;
}

export function createReport(file: string, text: string): Report {
  const lineOf = lineFinder(text);
  return { warnings: [], lineOf, at: (position) => `${file}:${lineOf(position)}` };
}

/** Makes a binding read-only for a reason of its own. */
export function refuse(binding: Binding, reason: string): void {
  binding.readOnly = 'refused';
  binding.refusal = reason;
}

/** Its declaration also stays as it is written. */
export function pin(binding: Binding, reason: string): void {
  refuse(binding, reason);
  binding.isPinned = true;
  // An import, such as a macro, may not exist when the module runs. So it is not read either.
  if (binding.kind === 'import') binding.read = 'void 0';
}

export function refusePinned(bindings: Binding[], pinned?: Map<string, string>): void {
  for (const binding of bindings) {
    const reason = pinned?.get(binding.name);
    if (reason !== undefined) pin(binding, reason);
  }
}
