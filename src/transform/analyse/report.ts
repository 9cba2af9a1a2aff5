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
