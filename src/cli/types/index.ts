import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readText } from '../../config/files';
import { loadConfig } from '../../config/options';
import { createProject, type Project } from '../../pipeline/project';
import { COMPONENT_FILE } from '../../transform/dialect';
import { parseArguments } from '../arguments';
import { CORE_TEXT, coreFile, isInAngularWorkspace } from './angular';
import { noteOfComponents, scopeOf, type Package, type Scope } from './scope';
import { declarationsFor } from './declarations';
import {
  configsOfTools,
  entryFiles,
  entryOf,
  includesFolder,
  manifestOfCopies,
} from './supporting-files';
import {
  applyChanges,
  isSharedWithUser,
  planChanges,
  readFolder,
  type Contents,
} from './generated-folder';
import { DEFAULT_FOLDER, HEADER, sourceOf } from './generated-names';
import { complain, Exit, shortPath, UsageError, withProgress } from '../output';
import { findSources, isInside, listFolder } from '../source-files';
import { warnOfUnmatchedIncludes } from '../unmatched-include';
import {
  mainTsconfigs,
  namedTsconfigs,
  packageOf,
  tsconfigsOfPackages,
  type Tsconfig,
} from './tsconfigs';
import { hintsOfUndescribed, referencesTo } from './siblings';
import { watchProject } from './watch';

/** With no paths, the package's listing has the files, so its folders are not read again. */
function sourcesToDescribe(
  project: Project,
  { out, listing }: Package,
  scope: Scope,
  paths: string[],
): { files: string[]; missing: number } {
  const { files, missing } =
    paths.length > 0
      ? findSources(project, paths)
      : { files: listing.sources.filter((file) => !project.whyExcluded(file)), missing: 0 };
  const isNamed = (file: string): boolean => paths.some((path) => resolve(path) === file);
  const isWanted = (file: string): boolean =>
    (isNamed(file) && !COMPONENT_FILE.test(file)) || (scope.has(file) && !isInside(out, file));
  return { files: files.filter(isWanted), missing };
}

/** What the folder needs beside the `generated` descriptions. */
function supportingFiles(
  { root, out }: Package,
  scope: Scope,
  present: Contents,
  generated: string[],
): Map<string, string> {
  const entry = entryOf(root, out, scope.includers);
  const files = new Map([...entryFiles(entry, out, generated), ...manifestOfCopies(root, out)]);
  if (isInAngularWorkspace(root)) files.set(coreFile(out), CORE_TEXT);

  // They would also rule any sources of the user's there.
  return isSharedWithUser(out, present) ? files : new Map([...files, ...configsOfTools(out)]);
}

function generate(
  described: Package,
  scope: Scope,
  paths: string[],
  { checkOnly, tell }: { checkOnly: boolean; tell(hint: string | undefined): void },
): number {
  const { root, out } = described;
  const config = loadConfig(root);
  warnOfUnmatchedIncludes(config);
  const project = { ...createProject(config), root };
  tell(noteOfComponents(project, described));

  const { files, missing } = sourcesToDescribe(project, described, scope, paths);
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
    if (source === undefined) return false;
    return (
      failed.includes(source) ||
      (paths.length > 0 && !paths.some((path) => isInside(resolve(path), source)))
    );
  };
  const describedCount = wanted.size / 2;
  referencesTo(scope.ofSiblings, described).forEach((text, path) => wanted.set(path, text));

  const present = readFolder(out);
  const generated = new Set([...wanted.keys(), ...[...present.ours.keys()].filter(keep)]);
  const supporting = supportingFiles(described, scope, present, [...generated]);
  supporting.forEach((text, path) => wanted.set(path, text));

  const changes = planChanges(out, present, wanted, keep);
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
      `${shortPath(out)}: ${describedCount} described, ${changes.write.size} written, ${changes.remove.length} removed`,
    );
  }
  const problems = missing + failed.length + changes.blocked.size + (checkOnly ? stale.length : 0);
  return problems > 0 ? Exit.Problem : Exit.Ok;
}

export function types(args: string[]): number | Promise<number> {
  const { values, paths } = parseArguments(args, {
    out: 'string',
    project: 'string',
    watch: 'boolean',
    check: 'boolean',
  });
  if (values.watch && values.check) throw new UsageError('--watch and --check cannot be combined');
  const named = values.project === undefined ? undefined : namedTsconfigs(values.project);
  const { root } = loadConfig(named && dirname(named[0].file));
  const out = values.out === undefined ? join(root, DEFAULT_FOLDER) : resolve(values.out);
  if (isInside(out, root)) {
    throw new UsageError(`--out ${values.out} holds the project's own sources`);
  }

  const told = new Set<string>();
  function tell(hint: string | undefined): void {
    if (hint === undefined || told.has(hint)) return;
    console.log(hint);
    told.add(hint);
  }

  // A workspace's packages resolve imports from their own folders, so each has its own types.
  const goesByPackage = values.out === undefined && paths.length === 0;

  function tsconfigs(): Tsconfig[] {
    if (named) return namedTsconfigs(named[0].file);
    const ofRoot = mainTsconfigs(root);
    return ofRoot.length === 0 && goesByPackage ? tsconfigsOfPackages(root) : ofRoot;
  }

  function membersOf(main: Tsconfig[]): string[] {
    return main
      .filter((config) => !includesFolder(config, out))
      .map(({ file }) => packageOf(dirname(file)))
      .filter((each) => isInside(root, each));
  }

  function update(): number {
    const main = tsconfigs();
    const members = goesByPackage ? membersOf(main) : [];
    const ofSiblings: string[] = [];

    const exits = [...new Set([root, ...members])].map((folder) => {
      const itsOut = folder === root ? out : join(folder, DEFAULT_FOLDER);
      const described = { root: folder, out: itsOut, listing: listFolder(folder) };
      const scope = scopeOf(described, main, { isNamed: named !== undefined });
      const onlyLeadsOn = folder === root && scope.isEmpty && members.some((each) => each !== root);
      if (onlyLeadsOn && (named || !existsSync(out))) return Exit.Ok;

      if (!onlyLeadsOn) tell(scope.hint);
      if (goesByPackage && !named) scope.hintsOfOthers?.().forEach(tell);
      ofSiblings.push(...scope.ofSiblings);
      return generate(described, scope, paths, { checkOnly: values.check ?? false, tell });
    });
    hintsOfUndescribed(ofSiblings).forEach(tell);
    return Math.max(...exits);
  }
  return values.watch ? watchProject(root, out, update) : update();
}
