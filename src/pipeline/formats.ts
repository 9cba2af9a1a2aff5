import { basename, dirname, join } from 'node:path';
import { readText } from '../config/files';
import type { ModuleFormat } from '../transform/types';

const packageTypes = new Map<string, string | undefined>();

function typeIn(manifest: string): string | undefined {
  try {
    return JSON.parse(manifest).type;
  } catch {
    // A broken package.json is the host's to report, if it matters there.
    return undefined;
  }
}

/** The `type` of the nearest package.json. As in Node, the search ends at a node_modules folder. */
function packageTypeOf(folder: string): string | undefined {
  if (basename(folder) === 'node_modules') return undefined;
  if (packageTypes.has(folder)) return packageTypes.get(folder);

  const manifest = readText(join(folder, 'package.json'));
  let type: string | undefined;
  if (manifest !== undefined) type = typeIn(manifest);
  else if (dirname(folder) !== folder) type = packageTypeOf(dirname(folder));
  packageTypes.set(folder, type);
  return type;
}

/** Whether its package.json says so. One that has no `type` does not count. */
export const isInCommonJsPackage = (file: string): boolean =>
  packageTypeOf(dirname(file)) === 'commonjs';

/** The format that a name or a package.json gives a file. In any other, the text decides. */
export function formatOf(file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/.test(file)) return 'module';
  if (file.endsWith('.cjs')) return 'commonjs';
  // A compiler runs ESM syntax in a `.cts` file, and may do so in a CommonJS package.
  if (file.endsWith('.cts')) return undefined;
  return packageTypeOf(dirname(file)) === 'module' ? 'module' : undefined;
}
