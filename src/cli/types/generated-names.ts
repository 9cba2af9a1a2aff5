// Generated files are named so that no test runner takes the copy of a test for a test.
import { extname, join, relative, sep } from 'node:path';

const SUFFIX = /\.(?:copy|names)\.\w+$/;

function stemOf(root: string, out: string, source: string): string {
  return join(
    out,
    ...relative(root, source)
      .split(sep)
      .map((part) => `_${part}`),
  );
}

/** The two files of a source. Each keeps its module system, so that it resolves as the source does. */
export function generatedFiles(
  root: string,
  out: string,
  source: string,
): { copy: string; names: string } {
  const [stem, extension] = [stemOf(root, out, source), extname(source)];
  const system = /^\.[cm]/.test(extension) ? extension[1] : '';
  return { copy: `${stem}.copy${extension}`, names: `${stem}.names.${system}ts` };
}

export function sourceOf(root: string, out: string, generated: string): string {
  return join(
    root,
    ...relative(out, generated)
      .replace(SUFFIX, '')
      .split(sep)
      .map((part) => part.slice(1)),
  );
}
