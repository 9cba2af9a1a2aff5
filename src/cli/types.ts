import { join, relative, resolve, sep } from 'node:path';
import { readText } from '../config/files';
import { loadConfig } from '../config/options';
import { createProject } from '../pipeline/project';
import { parseArguments } from './arguments';
import { declarationsFor, HEADER } from './declarations';
import { applyChanges, planChanges } from './generated-folder';
import { sourceOf } from './generated-names';
import { complain, Exit, shortPath, UsageError, withProgress } from './output';
import { findSources, isInside } from './source-files';
import { watchProject } from './watch';

const DEFAULT_FOLDER = '.expropriate';

function generate(paths: string[], out: string, checkOnly: boolean): number {
  const project = createProject(loadConfig());
  const { files, missing } = findSources(project, paths, out);
  const wanted = new Map<string, string>();
  const failed: string[] = [];
  const sources = files.filter((file) => !readText(file)?.startsWith(HEADER));
  withProgress(sources, (file) => {
    const made = isInside(project.root, file)
      ? declarationsFor(project, file, out)
      : { problem: 'it is outside the project' };
    if ('files' in made) return made.files.forEach((text, path) => wanted.set(path, text));
    complain(`${shortPath(file)}: ${made.problem}`);
    failed.push(file);
  });

  // What is not looked at now, or is broken for the moment, keeps the types that it had.
  const keep = (generated: string): boolean => {
    const source = sourceOf(project.root, out, generated);
    return (
      failed.includes(source) ||
      (paths.length > 0 && !paths.some((path) => isInside(resolve(path), source)))
    );
  };
  const changes = planChanges(out, wanted, keep);
  const stale = [...changes.write.keys(), ...changes.remove];
  for (const file of changes.blocked) {
    complain(
      `${shortPath(file)}: expropriate did not write this file, so it is left alone. Choose another --out.`,
    );
  }
  if (checkOnly) {
    for (const file of stale) complain(`${shortPath(file)} is out of date. Run expropriate types.`);
  } else {
    applyChanges(out, changes);
    console.log(
      `${shortPath(out)}: ${wanted.size / 2} described, ${changes.write.size} written, ${changes.remove.length} removed`,
    );
  }
  const problems =
    missing + failed.length + changes.blocked.length + (checkOnly ? stale.length : 0);
  return problems > 0 ? Exit.Problem : Exit.Ok;
}

/** TypeScript takes a bare `.expropriate` in `include` for a file, and passes over it in silence. */
function remindOfInclude(root: string, out: string): void {
  const folder = relative(root, out).split(sep).join('/');
  const tsconfig = readText(join(root, 'tsconfig.json'));
  if (tsconfig?.includes(`${folder}/*`) === false) {
    console.log(`Add "${folder}/**/*" to "include" in tsconfig.json.`);
  }
}

export function types(args: string[]): number | Promise<number> {
  const { values, paths } = parseArguments(args, {
    out: 'string',
    watch: 'boolean',
    check: 'boolean',
  });
  if (values.watch && values.check) throw new UsageError('--watch and --check cannot be combined');
  const { root } = loadConfig();
  const out = values.out === undefined ? join(root, DEFAULT_FOLDER) : resolve(values.out);
  if (isInside(out, root)) {
    throw new UsageError(`--out ${values.out} holds the project's own sources`);
  }
  if (!values.check) remindOfInclude(root, out);
  const update = (): number => generate(paths, out, values.check ?? false);
  return values.watch ? watchProject(root, out, update) : update();
}
