import { WRAPPER_PARAMETERS } from '../../protocol';
import { hasUseStrict } from '../parse/ast';
import { matchBindings } from './compiled/match';
import { recoverSource, type Recovered } from './compiled/recover';
import { findDeclarations, type Declarations } from './declarations';
import { exportBinding, noteExports } from './exports';
import type { Trees } from '../parse';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';
import { intrusiveMode } from '../intrusive/load';
import { valueNames } from '../parse/value-names';
import { once } from '../../shared/once';

export interface FoundBindings extends Recovered {
  /** What the running code declares at its top level, a compiler's helpers included. */
  declared: Declarations;
  bindings: Binding[];
}

export function topLevelDeclarations({ program, format }: Parsed): Declarations {
  return findDeclarations(program.body, format === 'commonjs' && !hasUseStrict(program.body));
}

const isImported = ({ kind, declaration }: Binding): boolean =>
  kind === 'import' || declaration?.isImportAlias === true;

/**
 * `import { User } from './db'` may name only a type, and then a compiler drops it. If the tail named
 * `User`, the import would stay, and would run db.ts or fail to link.
 */
function importsOfTypes(bindings: Binding[], output: Parsed, isCompiledLater: boolean): Binding[] {
  const imports = bindings.filter(isImported);
  if (!output.isTypeScript || imports.length === 0) return [];

  const used = valueNames(output.program);
  // Node strips types without looking at uses, so there an import that is exported is a value.
  const isSurelyValue = ({ read, declaration }: Binding): boolean =>
    used.has(read) || (!isCompiledLater && declaration?.exportedAs !== undefined);
  return imports.filter((each) => !isSurelyValue(each));
}

/** An import that is only exported again is reached as the export that it is. */
function asExports({ from, imported = '*', declaration }: Binding): Binding[] {
  const names = from === undefined ? [] : (declaration?.exportedAs ?? []);
  return names.map((name) => exportBinding(name, { from, imported }));
}

export function findBindings(
  { origin, output, whyUnread }: Trees,
  { intrusive, isCompiledLater }: { intrusive: boolean; isCompiledLater: boolean },
): FoundBindings {
  const widened = (parsed: Parsed, declarations: Declarations): Declarations =>
    intrusive ? intrusiveMode().withWrapperDeclarations(parsed, declarations) : declarations;

  const declared = topLevelDeclarations(output);
  const reachable = widened(output, declared);
  const written = origin === output ? reachable : widened(origin, topLevelDeclarations(origin));
  noteExports(origin, written);
  const isKnownCompiled = whyUnread !== undefined;
  const { names, exports, inDoubt } = recoverSource(origin, written, { isKnownCompiled });

  const usedInSource = once(() => valueNames(origin.program));
  const matched = matchBindings(
    { parsed: origin, declarations: names },
    { parsed: output, declarations: reachable },
    ({ name, exported }) => exported || usedInSource().has(name),
  );
  const types = importsOfTypes(matched, output, isCompiledLater);
  const bindings = matched.filter((each) => !types.includes(each));

  for (const binding of bindings) {
    if (declared.get(binding.read)?.kind === 'import' && !binding.block) binding.targets = [];
  }
  return { declared, names, bindings, exports: [...exports, ...types.flatMap(asExports)], inDoubt };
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
