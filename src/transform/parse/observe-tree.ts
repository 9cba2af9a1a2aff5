// Takes the notes from a tree that another parser than acorn made.
import type { Node } from './ast';
import { Notes, type Observations } from './observations';
import { isDeclaredIn, walkScopes, type Scope } from './scopes';

/** A walk knows all that a scope declares before it enters it. */
const neverCaptured = (): boolean => false;

export function observeTree(program: Node): Observations {
  let current: Scope;
  const notes = new Notes({
    isInFunction: () => current.isInFunction,
    isDeclaredInside: (name) => isDeclaredIn(current, name),
    askLater: () => neverCaptured,
  });

  walkScopes(program, {
    variable({ name }, scope) {
      current = scope;
      notes.variable(name);
    },
    leave(node, scope) {
      current = scope;
      notes.node(node);
    },
  });
  return notes.observations();
}
