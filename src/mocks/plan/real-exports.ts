// What a real module exports, found without running it.
import { readText } from '../../config/files';
import { isFailure, resolveVia } from '../../node/lookup/resolve';
import { commonJsExportNames } from '../../pipeline/commonjs-names';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { tryModuleInfo, type ModuleInfo } from './module-info';

export interface RealExports {
  names: string[];
  /** False if a file on the way could not be read, so that there may be more. */
  isComplete: boolean;
}

function dependencyOf({ target }: ModuleInfo, specifier: string): ModuleInfo | undefined {
  const found = resolveVia(specifier, target.id, 'import');
  return isFailure(found) ? undefined : tryModuleInfo(found, 'import');
}

/** The names that Node lets ESM import from what is not an ES module. */
function namesOfWhole({ kind, target: { id } }: ModuleInfo): string[] {
  if (kind === 'builtin') return ['default', ...Object.keys(process.getBuiltinModule(id)!)];
  if (kind !== 'commonjs') return ['default'];
  const text = readText(id) ?? '';
  return [
    'default',
    ...commonJsExportNames(id, text),
    // A compiler may make CommonJS of it.
    ...(text.includes('export ') ? (outlineOnDisk(id, text)?.exports ?? []) : []),
  ];
}

export function exportsOf(info: ModuleInfo, seen = new Set<string>()): RealExports {
  if (info.kind !== 'module') return { names: [...new Set(namesOfWhole(info))], isComplete: false };
  const outline = info.outline();
  if (!outline) return { names: [], isComplete: false };
  const names = [...outline.exports, ...info.published];
  let isComplete = true;
  seen.add(info.target.id);
  for (const star of outline.stars) {
    const other = dependencyOf(info, star);
    if (other && seen.has(other.target.id)) continue;
    const more = other && exportsOf(other, seen);
    isComplete &&= more !== undefined && (more.isComplete || other!.kind !== 'module');
    names.push(...(more?.names.filter((name) => name !== 'default') ?? []));
  }
  return { names: [...new Set(names)], isComplete };
}

/** Whether the module that declares an export has it in one of its outline's lists. */
export function isListedAs(
  list: 'reassigned' | 'counters',
  info: ModuleInfo | undefined,
  name: string,
  seen = new Set<string>(),
): boolean {
  const outline = info?.kind === 'module' ? info.outline() : undefined;
  const key = `${info?.target.id} ${name}`;
  if (!outline || seen.has(key)) return false;
  seen.add(key);
  const follow = (from: string, imported: string): boolean =>
    imported !== '*' && isListedAs(list, dependencyOf(info!, from), imported, seen);
  const passedOn = outline.reexports.find(([each]) => each === name);
  if (passedOn) return follow(passedOn[1], passedOn[2]);
  if (outline.exports.includes(name)) return outline[list].includes(name);
  return outline.stars.some((star) => follow(star, name));
}
