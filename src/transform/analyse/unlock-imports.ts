// In Jest and Vitest, an import can be replaced with no mark.
import { nameOf } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';

/** The runners hoist calls such as `vi.mock` by these names, so a file that has one is left as it is. */
const usesRunner = ({ memberReads, program }: Parsed): boolean =>
  memberReads.some(({ object }) => ['vi', 'vitest'].includes(nameOf(object))) ||
  program.body.some(
    (node) =>
      node.type === 'ImportDeclaration' &&
      ['vitest', '@jest/globals'].includes(String(node.source.value)),
  );

/** Unlocks what needs no edit, and says whether references must be rewritten for the rest. */
export function unlockImports(
  unlocks: boolean,
  output: Parsed,
  topLevel: Binding[],
  requires: Map<Binding, unknown>,
): boolean {
  if (!unlocks) return false;
  const imports = topLevel.filter(({ kind, closedBy }) => kind === 'import' && !closedBy);
  if (output.format === 'module') return imports.length > 0 && !usesRunner(output);
  for (const binding of imports) binding.unlocked = true;
  const isOwnRequire = topLevel.some(({ name }) => name === 'require');
  for (const binding of isOwnRequire ? [] : requires.keys()) {
    Object.assign(binding, {
      carrier: 'require',
      read: 'require',
      targets: ['require'],
      readOnly: undefined,
    });
  }
  return false;
}
