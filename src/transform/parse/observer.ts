// An acorn plugin that takes the notes as it parses, so that no second pass over the tree is made.
// It reads the scopes that acorn keeps for its own checks. With the cache off, that saves 10% of the
// CPU time of importing rxjs, and 5% for lodash-es, against a walk by observe-tree.ts.
import type { Parser } from 'acorn';
import { walk, type Node } from './ast';
import { Notes, type Place } from './observations';

interface Scope {
  var: string[];
  lexical: string[];
  functions: string[];
  indexed?: true;
  /** It is where a `var` lives. acorn also lists one in each block on the way there. */
  ownsVars?: true;
}

interface ParserInternals {
  scopeStack: Scope[];
  currentVarScope(): Scope;
  declareName(name: string, bindingType: number, position: number): void;
  finishNode(node: Node, type: string): Node;
  parseExprAtom(...args: unknown[]): Node;
}

const INDEX_FROM = 64;

const declares = (scope: Scope, name: string): boolean =>
  scope.lexical.indexOf(name) >= 0 ||
  (scope.ownsVars === true && scope.var.indexOf(name) >= 0) ||
  scope.functions.indexOf(name) >= 0;

/** acorn searches these lists at each declaration, which would make a long file quadratic. */
function indexNames(names: string[]): void {
  const positions = new Map<string, number>();
  let indexed = 0;
  names.indexOf = (name: string): number => {
    for (; indexed < names.length; indexed++) positions.set(names[indexed], indexed);
    return positions.get(name) ?? -1;
  };
}

export interface ObservingParser {
  parse(): Node;
  notes: Notes;
}

export function observer(Base: typeof Parser): typeof Parser {
  const Internal = Base as unknown as new (...args: unknown[]) => ParserInternals;
  return class extends Internal implements Place {
    notes = new Notes(this);

    override declareName(name: string, bindingType: number, position: number): void {
      const scope = this.scopeStack[this.scopeStack.length - 1];
      const size = scope.lexical.length + scope.var.length + scope.functions.length;
      if (size > INDEX_FROM && !scope.indexed) {
        scope.indexed = true;
        [scope.lexical, scope.var, scope.functions].forEach(indexNames);
      }
      this.currentVarScope().ownsVars = true;
      super.declareName(name, bindingType, position);
    }

    /** A name that is read as an expression is a variable, and not a key or a label. */
    override parseExprAtom(...args: unknown[]): Node {
      const node = super.parseExprAtom(...args);
      if (node.type === 'Identifier') this.notes.variable(node.name);
      return node;
    }

    override finishNode(unfinished: Node, type: string): Node {
      const node = super.finishNode(unfinished, type);
      this.notes.node(node);

      // These are the uses of a variable that acorn does not read as an expression inside a function.
      if (node.type === 'Property') {
        if (node.shorthand && node.key.type === 'Identifier') this.notes.variable(node.key.name);
      } else if (node.type === 'ArrowFunctionExpression') {
        // Its parameters were read before the arrow showed that they are inside a function.
        for (const parameter of node.params) {
          if (parameter.type !== 'Identifier') walk(parameter, this.noteAnyName);
        }
      }
      return node;
    }

    private noteAnyName = (node: Node): void => {
      if (node.type === 'Identifier') this.notes.usedInFunction(node.name);
    };

    isInFunction(): boolean {
      return this.currentVarScope() !== this.scopeStack[0];
    }

    isDeclaredInside(name: string): boolean {
      const stack = this.scopeStack;
      for (let depth = stack.length - 1; depth > 0; depth--) {
        if (declares(stack[depth], name)) return true;
      }
      return false;
    }

    askLater(name: string): () => boolean {
      const scopes = this.scopeStack.slice(1);
      return () => scopes.some((scope) => declares(scope, name));
    }
  } as unknown as typeof Parser;
}
