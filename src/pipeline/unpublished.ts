// Explains a failed test file that takes a private name from a module which does not publish it. The
// host's own error for that is a bare SyntaxError, or "is not a function". A passing run never comes here.
import { debug } from '../config/debug';
import { isInNodeModules, readText } from '../config/files';
import { dialectOf } from '../transform/dialect';
import type { Outline } from '../transform/types';
import { unpublishedImport, type Warning } from '../warnings';
import { transformAfresh } from './cached-transform';
import { commonJsExportNames } from './commonjs-names';
import { fileBehind, type ResolveFile } from './host';
import { formatOf } from './formats';
import { namesNeededFrom, outlineOnDisk } from './on-disk';
import type { Project } from './project';
import type { Steps } from './steps';

export interface FailedFile {
  file: string;
  project: Project;
  resolve: ResolveFile;
  /** No text shows all that CommonJS exports. So there, the host has to have seen that a name is absent. */
  isSeenLacking(module: string, name: string): boolean;
  /** The fix, if expropriate was not at work where the file ran. */
  fixOfSetUp?: string;
}

/** For a host that has only the messages of the errors to go by. */
export const seenLackingIn =
  (messages: string[]): FailedFile['isSeenLacking'] =>
  (_, name) =>
    messages.some((each) => each.includes(name) && /is not a|export/.test(each));

/** The names that a file takes from each specifier. */
function namesTakenBy(file: string, outline: Outline): Map<string, string[]> {
  const taken = new Map<string, string[]>();
  const add = (specifier: string, names: string[]): unknown =>
    taken.set(specifier, [...(taken.get(specifier) ?? []), ...names]);

  for (const { from, names, takesAll } of outline.imports) {
    add(from, takesAll ? namesNeededFrom(from, file) : names);
  }
  for (const [from, name] of outline.taken) {
    if (outline.requires.includes(from)) add(from, [name]);
  }
  return taken;
}

function isPrivateIn(module: string, name: string, failed: FailedFile): boolean {
  const outline = outlineOnDisk(module);
  if (!outline?.declared.includes(name) || outline.exports.includes(name)) return false;

  // The text of a module with no import or export does not show its format.
  const isEsModule = outline.format === 'module' || formatOf(module) === 'module';
  // An `export *` may bring a name of the same spelling.
  if (isEsModule) return outline.stars.length === 0;
  return !commonJsExportNames(module).includes(name) && failed.isSeenLacking(module, name);
}

/** It gives nothing if the name is published after all. */
function whyNotPublished(module: string, name: string, failed: FailedFile): string | undefined {
  const { project, fixOfSetUp } = failed;
  const excluded = project.whyExcluded(module);
  if (excluded) return `expropriate leaves that file alone, since ${excluded}`;

  const code = readText(module) ?? '';
  const result = transformAfresh(project, { file: module, code, dialect: dialectOf(module) });
  if (result.skipped !== undefined) {
    return `expropriate leaves that file alone, since ${result.skipped}`;
  }

  const binding = result.bindings.find((each) => each.name === name);
  if (!binding) return undefined;
  if (binding.publishAs === name) {
    return fixOfSetUp && `its tag had no effect without the plugin. ${fixOfSetUp}`;
  }
  if (binding.publishAs) {
    return `the option "prefix" publishes it as '${binding.publishAs}'. Use that name.`;
  }
  if (binding.tagged) {
    return `its tag could not make it an export. Use expropriate(module).${name}.`;
  }
  return `it has no tag. Put '// @expropriate' above it, or use expropriate(module).${name}.`;
}

function* findAll(failed: FailedFile): Steps<Warning[]> {
  const outline = outlineOnDisk(failed.file);
  const warnings: Warning[] = [];

  for (const [specifier, names] of outline ? namesTakenBy(failed.file, outline) : []) {
    const module = yield* fileBehind(failed.resolve, specifier, failed.file);
    // Every test imports packages, and most are large.
    const isOthers = module && isInNodeModules(module) && failed.project.whyExcluded(module);
    if (!module || isOthers) continue;

    for (const name of new Set(names)) {
      const why = isPrivateIn(module, name, failed) && whyNotPublished(module, name, failed);
      if (why) warnings.push(unpublishedImport(failed.file, name, module, why));
    }
  }
  return warnings;
}

/** It never throws, since the failure of the test is the one to be seen. */
export function* unpublishedImportsOf(failed: FailedFile): Steps<Warning[]> {
  try {
    return yield* findAll(failed);
  } catch (error) {
    debug(`could not look for the cause of the failure in ${failed.file}: ${error}`);
    return [];
  }
}
