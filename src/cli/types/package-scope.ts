// With `moduleResolution: "bundler"`, TypeScript heeds `"type": "commonjs"` only for files in node_modules.
// A copy would then resolve its imports as `require` does, and its source as `import` does.
import { join } from 'node:path';
import { settingOfPackage } from '../../hosts/common/config-file';
import { hiddenFolder, MANIFEST } from './generated-names';

/** A package.json with no `type` for the copies, unless it would hide `#subpaths` or the package's own name. */
export function manifestOfCopies(root: string, out: string): Map<string, string> {
  const has = (key: string): boolean => settingOfPackage(key, root) !== undefined;
  const isCommonJs = settingOfPackage('type', root) === 'commonjs';
  if (!isCommonJs || has('imports') || has('exports')) return new Map();

  return new Map([[join(hiddenFolder(out), 'package.json'), MANIFEST]]);
}
