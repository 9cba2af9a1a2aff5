// Node's own type stripping, where we have to do it before Node would.
import { quietly } from '../../isolation';
import { NodeModule } from './internals';

export const CANNOT_STRIP =
  'this Node runs TypeScript but cannot strip it for a copy. Use Node 22.13 or later, or tsx.';

export const canStripTypes = (): boolean => 'stripTypeScriptTypes' in NodeModule;

/**
 * Strips types as Node does for the shared instance. `ending` is the `sourceURL` that Node adds
 * there, which for a copy would name the wrong URL and have the wrong length.
 */
export function stripTypes(code: string, sourceUrl: string): { code: string; ending: string } {
  const transforms = process.features.typescript === 'transform';
  const mode = transforms ? 'transform' : 'strip';
  const stripped = quietly(() =>
    NodeModule.stripTypeScriptTypes(code, { mode, sourceUrl, sourceMap: transforms }),
  );
  if (transforms) return { code: stripped, ending: '' };

  const end = stripped.lastIndexOf('\n\n//# sourceURL=');
  return { code: stripped.slice(0, end), ending: stripped.slice(end) };
}
