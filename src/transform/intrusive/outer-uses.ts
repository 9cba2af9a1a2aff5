import type { Reference, Scope } from 'eslint-scope';
import { WRAPPER_PARAMETERS } from '../../protocol';
import { nameOf, walk, type Node } from '../parse/ast';
import { declaredBy } from '../analyse/declarations';
import { eraseTypes } from '../parse/erase-types';
import type { Parsed } from '../parse/parser';

export interface NameUse {
  node: Node;
  writes: boolean;
  strict: boolean;
}

export type Parents = Map<Node, Node | undefined>;

interface OuterUses {
  imports: Map<string, NameUse[]>;
  globals: Map<string, NameUse[]>;
  parents: Parents;
}

/** Names whose meaning depends on where they stand, or that nobody can mean to replace. */
const FIXED = ['eval', 'arguments', 'undefined', 'NaN', 'Infinity'];

/** Names that may be bound in ways that the analyser does not model. */
function uncertainNames({ program, format, extended }: Parsed): Set<string> {
  const names = new Set([...FIXED, ...(format === 'commonjs' ? WRAPPER_PARAMETERS : [])]);
  if (format === 'module' && !extended) return names;
  walk(program, (node) => {
    // A sloppy function escapes its block; merged enums and namespaces see each other's members.
    if (node.type === 'FunctionDeclaration' && node.id && format === 'commonjs') {
      names.add(node.id.name);
    }
    if (node.type === 'TSEnumMember') names.add(nameOf(node.id));
    if (node.type === 'TSModuleBlock') {
      node.body.flatMap(declaredBy).forEach(({ name }) => names.add(name));
    }
  });
  return names;
}

/** `with`, and a sloppy direct `eval`, can bind any name at run time. */
function isDynamic(scope: Scope | null, evalScopes: Set<Scope>): boolean {
  for (; scope; scope = scope.upper) {
    if (scope.type === 'with' || evalScopes.has(scope)) return true;
  }
  return false;
}

/** Finds each use of an import or of a global. */
export function findOuterUses(parsed: Parsed): OuterUses {
  const program = parsed.extended ? eraseTypes(parsed.program) : parsed.program;
  const parents: Parents = new Map();
  walk(program, (node, parent) => {
    // The analyser compares `range`s to tell a parameter's default from the body.
    node.range = [node.start, node.end];
    parents.set(node, parent);
  });
  // A tag inside a function loads this folder too, and needs no scopes.
  const { analyze } = require('eslint-scope') as typeof import('eslint-scope');
  const manager = analyze(program as Parameters<typeof analyze>[0], {
    ecmaVersion: 2022,
    sourceType: parsed.format,
    ignoreEval: true,
    optimistic: true,
    jsx: true,
    fallback: 'iteration',
  });

  const references: Reference[] = manager.scopes.flatMap((scope) => scope.references);
  const evalScopes = new Set(
    references
      .filter(({ identifier, from }) => identifier.name === 'eval' && !from.isStrict)
      .map(({ from }) => from.variableScope),
  );
  const uncertain = uncertainNames(parsed);
  const uses: OuterUses = { imports: new Map(), globals: new Map(), parents };
  const seen = new Set<unknown>();
  for (const reference of references) {
    const { identifier, resolved, from } = reference;
    const { name } = identifier;
    const isImport = resolved?.defs[0]?.type === 'ImportBinding';
    const isGlobal = !resolved && !uncertain.has(name) && !isDynamic(from, evalScopes);
    if (!(isImport || isGlobal) || seen.has(identifier)) continue;
    seen.add(identifier);
    const byName = isImport ? uses.imports : uses.globals;
    if (!byName.has(name)) byName.set(name, []);
    byName
      .get(name)!
      .push({ node: identifier as Node, writes: reference.isWrite(), strict: from.isStrict });
  }
  return uses;
}
