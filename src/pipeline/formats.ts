import { dirname, join } from 'node:path';
import { readText } from '../config/files';
import type { ModuleFormat } from '../transform/types';

const packageTypes = new Map<string, string | undefined>();

/** `module` is looked for first, since a tool's settings in the same file may say `"type": "commonjs"`. */
function typeIn(manifest: string): string | undefined {
  if (/"type"\s*:\s*"module"/.test(manifest)) return 'module';
  return /"type"\s*:\s*"commonjs"/.test(manifest) ? 'commonjs' : undefined;
}

/** The `type` of the nearest package.json. */
function packageTypeOf(folder: string): string | undefined {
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
