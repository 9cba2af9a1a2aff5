// In a host that rewrites every import anyway, an import can be replaced with no mark.
import { nameOf } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding, Hoisting } from '../types';

function mayBeHoisted({ memberReads, program }: Parsed, { objects, modules }: Hoisting): boolean {
  if (memberReads.some(({ object }) => objects.includes(nameOf(object)))) return true;
  return program.body.some(
    (node) => node.type === 'ImportDeclaration' && modules.includes(String(node.source.value)),
  );
}

/** Unlocks what needs no edit, and says whether references must be rewritten for the rest. */
export function unlockImports(
  hoisting: Hoisting | undefined,
  output: Parsed,
  topLevel: Binding[],
  requires: Map<Binding, unknown>,
): boolean {
  if (!hoisting) return false;
  const imports = topLevel.filter(({ kind, closedBy }) => kind === 'import' && !closedBy);
  if (output.format === 'module') return imports.length > 0 && !mayBeHoisted(output, hoisting);
  for (const binding of imports) binding.unlocked = true;
  const declaresRequire = topLevel.some(({ name }) => name === 'require');
  if (declaresRequire) return false;

  for (const binding of requires.keys()) {
    binding.carrier = 'require';
    binding.read = 'require';
    binding.targets = ['require'];
    binding.readOnly = undefined;
  }
  return false;
}
