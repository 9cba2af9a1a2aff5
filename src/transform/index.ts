// The transform: source in, source out. It reads no file and keeps no state.
import { analyse } from './analyse';
import { topLevelDeclarations } from './analyse/bindings';
import { generate } from './emit';
import { outlineOf } from './analyse/outline';
import { isStackOverflow, readTrees, TOO_DEEP, unreadable } from './parse';
import { freePrefix } from './emit/emitter';
import type { Outline, TransformInput, TransformResult } from './types';
import { intrusiveMode } from './intrusive/load';
import { namespaceReads } from './analyse/uses';
import { firstArguments, type Node } from './parse/ast';
import type { Parsed } from './parse/parser';

export type Adaptation = Pick<
  TransformInput,
  'format' | 'pinned' | 'self' | 'sharesId' | 'useEval'
>;

/** For a host whose own compiler decides things by a file's text, and which must therefore see the tree. */
export interface Adaptable {
  /** What it gives is put over the input. */
  adapt?(parsed: Parsed): Adaptation;
  /** What that depends on besides the tree. It goes into the key of the cache. */
  adaptsBy?: unknown[];
}

/** Appends accessors for a module's bindings, or says why the module must load as it is. */
export function addAccessors(given: TransformInput & Adaptable): TransformResult {
  const trees = readTrees(given);
  if ('skipped' in trees) return trees;

  const input = { ...given, ...given.adapt?.(trees.output) };
  trees.output.format = input.format ?? trees.output.format;
  try {
    const analysis = analyse(input, trees);
    return analysis.skipped === undefined ? generate(input, trees, analysis) : analysis;
  } catch (error) {
    if (isStackOverflow(error)) return unreadable(input, TOO_DEEP);
    throw error;
  }
}

/** The outline of a module that is not to be transformed, if it parses. */
export function readOutline(input: TransformInput): Outline | undefined {
  const tree = readTree({ ...input, source: undefined });
  return tree && outlineOf(tree, topLevelDeclarations(tree), freePrefix(input.code));
}

/** The globals that a module uses by their bare names, each with whether it only calls it. */
export function readGlobals(input: TransformInput): Map<string, boolean> | undefined {
  const tree = readTree(input);
  if (!tree) return undefined;
  const { globals, parents } = intrusiveMode().findOuterUses(tree);
  const isCalled = (node: Node): boolean => {
    const parent = parents.get(node);
    return (
      parent?.type === 'UnaryExpression' ||
      (parent?.type === 'CallExpression' && parent.callee === node)
    );
  };
  return new Map(
    [...globals].map(([name, uses]) => [name, uses.every(({ node }) => isCalled(node))]),
  );
}

/** The names that a module takes from one specifier, by name or through its namespace. */
export function readImportedNames(input: TransformInput, specifier: string): string[] {
  const tree = readTree(input);
  if (!tree) return [];
  const declared = topLevelDeclarations(tree);
  const imports = outlineOf(tree, declared, '').imports.filter(({ from }) => from === specifier);
  const named = imports.flatMap(({ names }) => names);
  return [...new Set([...named, ...namespaceReads(tree, declared, specifier)])];
}

export function readTree(input: TransformInput): Parsed | undefined {
  const trees = readTrees(input);
  return 'skipped' in trees ? undefined : trees.output;
}

export function readFirstArguments(input: TransformInput): string[] {
  const tree = readTree(input);
  return tree ? firstArguments(tree.program) : [];
}
