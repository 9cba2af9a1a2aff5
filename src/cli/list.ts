import { currentProject, type Project } from '../pipeline/project';
import type { BindingKind } from '../protocol';
import { withShortPaths } from '../messages/short-paths';
import { addAccessors } from '../transform';
import { lineFinder } from '../transform/lines';
import type { Warning } from '../warnings';
import { parseArguments } from './arguments';
import { requestFor } from './inspect';
import { complain, Exit, shortPath, withProgress } from './output';
import { findSources } from './source-files';
import { warnOfUnmatchedIncludes } from './unmatched-include';

interface ManifestBinding {
  name: string;
  kind: BindingKind;
  line: number | null;
  open: boolean;
  published: boolean;
  publishedAs: string | null;
  tagged: boolean;
}

interface ManifestFile {
  file: string;
  /** Why the hook leaves it alone. */
  skipped: string | null;
  error: string | null;
  warnings: Warning[];
  bindings: ManifestBinding[];
}

const MANIFEST_VERSION = 1;

function describe(project: Project, file: string): ManifestFile {
  const entry: ManifestFile = {
    file: shortPath(file),
    skipped: project.whyExcluded(file) ?? null,
    error: null,
    warnings: [],
    bindings: [],
  };
  if (entry.skipped) return entry;
  let request: ReturnType<typeof requestFor>;
  try {
    request = requestFor(file);
  } catch (error) {
    return { ...entry, error: (error as Error).message };
  }
  const result = addAccessors({ ...request, ...project.rulesFor(file), file: entry.file });
  if (result.skipped !== undefined) {
    return result.unparsable
      ? { ...entry, error: result.skipped }
      : { ...entry, skipped: result.skipped, warnings: result.warnings };
  }
  if (result.lacksParser) {
    complain(
      `${entry.file}: its framework is not installed, so its scripts were found by their looks.`,
    );
  }
  const lineOf = lineFinder(request.code);
  const bindings = result.bindings.map(({ name, kind, position, closedBy, publishAs, tagged }) => ({
    name,
    kind,
    line: position === undefined ? null : lineOf(position),
    open: !closedBy,
    published: publishAs !== undefined,
    publishedAs: publishAs ?? null,
    tagged: Boolean(tagged),
  }));
  return { ...entry, warnings: result.warnings, bindings };
}

function stateOf({ name, open, publishedAs }: ManifestBinding): string {
  if (publishedAs === null) return open ? 'open' : 'closed';
  return publishedAs === name ? 'published' : `published as ${publishedAs}`;
}

function asText({ file, skipped, bindings }: ManifestFile): string {
  if (skipped) return `${file}\n  skipped: ${withShortPaths(skipped)}\n`;
  if (bindings.length === 0) return `${file}\n  it declares nothing at its top level\n`;

  const width = bindings.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  const rows = bindings.map(
    (each) =>
      `${String(each.line ?? '-').padStart(6)}  ${each.kind.padEnd(8)}  ${each.name.padEnd(width)}  ${stateOf(each)}\n`,
  );
  return `${file}\n${rows.join('')}`;
}

export function list(args: string[]): number {
  const { values, paths } = parseArguments(args, { json: 'boolean' });
  const project = currentProject();
  warnOfUnmatchedIncludes(project);
  const { files, missing } = findSources(project, paths.length > 0 ? paths : [project.root]);
  const entries = withProgress(files, (file) => describe(project, file));

  if (values.json) {
    const manifest = { version: MANIFEST_VERSION, files: entries };
    process.stdout.write(`${JSON.stringify(manifest, null, 2)}\n`);
  } else {
    const readable = entries.filter(({ error }) => !error);
    process.stdout.write(readable.map(asText).join(''));
  }
  const problems = entries.flatMap(({ file, error, warnings }) =>
    error ? [`${file}: ${error}`] : warnings.map(({ message }) => message),
  );
  problems.forEach(complain);
  return missing + problems.length > 0 ? Exit.Problem : Exit.Ok;
}
