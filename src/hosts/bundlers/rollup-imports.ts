// The two imports that a tail adds in a build. Both have virtual ids, which the option `external`,
// other resolvers and the folders of `preserveModules` take no account of.
import { readFileSync } from 'node:fs';
import { isOwnPath, ownFile } from '../../config/own-files';
import { toPosix } from '../../config/paths';
import { literal } from '../../transform/literals';
import { SELF_IN_BUNDLE } from '../../protocol';

/** Stands for dist/. */
export const RUNTIME_FOLDER = '\0expropriate/';

export const VIRTUAL_SELF = `\0${SELF_IN_BUNDLE}`;

interface ModuleInfo {
  id: string;
  importedIds: readonly string[];
  attributes?: object;
}

export interface ImportsContext {
  getModuleInfo(id: string): ModuleInfo | null;
}

interface Log {
  code?: string;
  ids?: string[];
}

/** What the runtime shares with the API. A bundle is to hold it once. */
const CHUNK = 'chunks/browser-runtime.mjs';

const isRuntime = (id: string): boolean => id.startsWith(RUNTIME_FOLDER);

export function resolveTailImport(
  this: ImportsContext,
  source: string,
  importer = '',
): object | string | null {
  if (isRuntime(source)) return source;
  // Rollup warns if two imports of a module differ in their attributes.
  if (source === VIRTUAL_SELF) {
    return { id: importer, attributes: this.getModuleInfo(importer)?.attributes };
  }
  return source === `./${CHUNK}` && isOwnPath(toPosix(importer)) ? RUNTIME_FOLDER + CHUNK : null;
}

export function loadRuntime(id: string): string | null {
  if (!isRuntime(id)) return null;
  const text = readFileSync(ownFile(`dist/${id.slice(RUNTIME_FOLDER.length)}`), 'utf8');
  return text.replaceAll(`from "./${CHUNK}"`, `from ${literal(RUNTIME_FOLDER + CHUNK)}`);
}

/** A tail imports the runtime and then its own module. Any import before those is the user's. */
function importsItself({ id, importedIds }: ModuleInfo): boolean {
  const tailStart = importedIds.findIndex(isRuntime);
  return (tailStart < 0 ? importedIds : importedIds.slice(0, tailStart)).includes(id);
}

/** Each module imports itself, to learn its namespace. That is no cycle worth a warning. */
export function cycleHooks(): object {
  const hasOwnCycle = new Map<string, boolean>();

  function isWorthTelling(_: string, { code, ids = [] }: Log): boolean {
    const isCycleOfOne = code === 'CIRCULAR_DEPENDENCY' && new Set(ids).size === 1;
    return !isCycleOfOne || hasOwnCycle.get(ids[0]) === true;
  }
  return {
    moduleParsed: (info: ModuleInfo) => void hasOwnCycle.set(info.id, importsItself(info)),
    onLog: { order: 'pre', handler: isWorthTelling },
  };
}
