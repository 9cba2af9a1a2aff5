import { dirname, join } from 'node:path';
import { readText } from '../config/files';
import type { ModuleFormat } from '../transform/types';

const packageTypes = new Map<string, ModuleFormat | undefined>();

function packageType(folder: string): ModuleFormat | undefined {
  if (packageTypes.has(folder)) return packageTypes.get(folder);
  const manifest = readText(join(folder, 'package.json'));
  const isModule = manifest === undefined ? undefined : /"type"\s*:\s*"module"/.test(manifest);
  // In any other package a compiler may be what runs ESM syntax, so the text decides.
  const inherited = (): ModuleFormat | undefined =>
    dirname(folder) === folder ? undefined : packageType(dirname(folder));
  packageTypes.set(folder, isModule === undefined ? inherited() : isModule ? 'module' : undefined);
  return packageTypes.get(folder);
}

/** The format that a name or a package.json gives a file, where one does. */
export function formatOf(file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/.test(file)) return 'module';
  if (file.endsWith('.cjs')) return 'commonjs';
  return file.endsWith('.cts') ? undefined : packageType(dirname(file));
}
