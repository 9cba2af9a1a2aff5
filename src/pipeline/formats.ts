import { dirname, join } from 'node:path';
import { readText } from '../config/files';
import type { ModuleFormat } from '../transform/types';

const modulePackages = new Map<string, boolean>();

/** Whether the nearest package.json has `"type": "module"`. */
function isInModulePackage(folder: string): boolean {
  let isModule = modulePackages.get(folder);
  if (isModule !== undefined) return isModule;

  const manifest = readText(join(folder, 'package.json'));
  if (manifest !== undefined) isModule = /"type"\s*:\s*"module"/.test(manifest);
  else isModule = dirname(folder) !== folder && isInModulePackage(dirname(folder));
  modulePackages.set(folder, isModule);
  return isModule;
}

/** The format that a name or a package.json gives a file. In any other, the text decides. */
export function formatOf(file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/.test(file)) return 'module';
  if (file.endsWith('.cjs')) return 'commonjs';
  // A compiler runs ESM syntax in a `.cts` file, and may do so in a CommonJS package.
  if (file.endsWith('.cts')) return undefined;
  return isInModulePackage(dirname(file)) ? 'module' : undefined;
}
