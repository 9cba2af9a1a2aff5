import { WRAPPER_PARAMETERS } from '../../protocol';
import { hasUseStrict } from '../parse/ast';
import { withSourceNames } from './built';
import { findDeclarations, type Declarations } from './declarations';
import { noteExports } from './exports';
import { matchBindings } from './match-compiled';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';
import { intrusiveMode } from '../intrusive/load';
import { valueNames } from '../parse/erase-types';
import { once } from '../../once';

export interface FoundBindings {
  /** What the running code declares at its top level, a compiler's helpers included. */
  declared: Declarations;
  /** What the user's source declares. */
  names: Declarations;
  bindings: Binding[];
}

export function topLevelDeclarations({ program, format }: Parsed): Declarations {
  return findDeclarations(program.body, format === 'commonjs' && !hasUseStrict(program.body));
}

export function findBindings(origin: Parsed, output: Parsed, intrusive: boolean): FoundBindings {
  const widened = (parsed: Parsed, declarations: Declarations): Declarations =>
    intrusive ? intrusiveMode().withWrapperDeclarations(parsed, declarations) : declarations;

  const declared = topLevelDeclarations(output);
  const reachable = widened(output, declared);
  const written = origin === output ? reachable : widened(origin, topLevelDeclarations(origin));
  noteExports(origin, written);
  const names = withSourceNames(origin, written);
  const usedInSource = once(() => valueNames(origin.program));
  let bindings = matchBindings(names, output, reachable, ({ name }) => usedInSource().has(name));

  if (output.extended) {
    // Naming a type in the tail would make the compiler keep its import, which then fails to link.
    const used = valueNames(output.program);
    bindings = bindings.filter(({ kind, read }) => kind !== 'import' || used.has(read));
  }
  for (const binding of bindings) {
    if (declared.get(binding.read)?.kind === 'import' && !binding.block) binding.targets = [];
  }
  return { declared, names, bindings };
}

/** The variables that Node and a compiler give a CommonJS module, which rewire's users write to. */
export function unwrittenBindings(declared: Declarations, taken: Set<string>): Binding[] {
  return [...new Set([...WRAPPER_PARAMETERS, ...declared.keys()])]
    .filter((name) => !taken.has(name))
    .map((name) => ({
      name,
      kind: 'var',
      read: name,
      targets: [name],
      constAt: declared.get(name)?.constAt,
    }));
}
