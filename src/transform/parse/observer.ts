// An acorn plugin that notes the few inner nodes that the transform needs, so that no second
// pass over the tree is made. It reads the scopes that acorn keeps for its own checks.
import type { Parser } from 'acorn';
import {
  isModuleExports,
  isNamed,
  memberName,
  patternNames,
  walk,
  type Node,
  type NodeOf,
} from './ast';
import { plainUsesIn } from './require-uses';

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

/** A use of a name that no enclosing scope had declared at that point. */
interface Use {
  name: string;
  node: Node;
  scopes: Scope[];
  inFunction: boolean;
}

export interface Observations {
  /** Names that the file assigns and that no inner scope declares. */
  assigned: Set<string>;
  requireCalls: { node: NodeOf<'CallExpression'>; inFunction: boolean }[];
  /** It hands `require` around, or makes one, so calls of it may go by other names. */
  hidesRequire: boolean;
  createsRequire: boolean;
  makesFunctions: boolean;
  evalMentions: number;
  evalCalls: NodeOf<'CallExpression'>[];
  importCalls: NodeOf<'ImportExpression'>[];
  importMetas: Node[];
  /** Each `import.meta.x`. */
  metaReads: NodeOf<'MemberExpression'>[];
  /** Each call of a method named `getBuiltinModule`. */
  builtinCalls: NodeOf<'CallExpression'>[];
  /** Every outer name that a function or a class member uses. It may have a few names too many. */
  usedInFunctions: Set<string>;
  hasJsx: boolean;
  /** Each `name.x` and `name['x']`. */
  memberReads: NodeOf<'MemberExpression'>[];
  /** It names `module` or `exports` outside any scope that declares them. */
  mentionsCommonJs: boolean;
  topLevelReturns: NodeOf<'ReturnStatement'>[];
  /** Assignments to `module.exports`, or to a property of it or of `exports`. */
  exportAssignments: NodeOf<'AssignmentExpression'>[];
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

const isExportTarget = (node: Node): boolean =>
  node.type === 'MemberExpression' &&
  (isModuleExports(node) || isNamed(node.object, 'exports') || isModuleExports(node.object));

const isImportMeta = (node: Node): boolean =>
  node.type === 'MetaProperty' && node.meta.name === 'import';

const getsBuiltin = ({ callee }: NodeOf<'CallExpression'>): boolean =>
  callee.type === 'MemberExpression' && memberName(callee) === 'getBuiltinModule';

/** The TypeScript plugin backtracks, and so finishes some nodes twice. */
const lastAtEachOffset = <T extends Node>(nodes: T[]): T[] => [
  ...new Map(nodes.map((node) => [node.start, node])).values(),
];

export interface ObservingParser {
  parse(): Node;
  observations(): Observations;
}

export function observer(Base: typeof Parser): typeof Parser {
  const Internal = Base as unknown as new (...args: unknown[]) => ParserInternals;
  return class extends Internal {
    private writes: Use[] = [];
    private requires: Use[] = [];
    private evalCalls: Observations['evalCalls'] = [];
    private importCalls: Observations['importCalls'] = [];
    /** Each mention of `require` or `createRequire` that no plain use accounts for, by offset. */
    private loose = new Set<number>();
    private createsRequire = false;
    private makesFunctions = false;
    private evalMentions = 0;
    private importMetas: Node[] = [];
    private metaReads: Observations['metaReads'] = [];
    private builtinCalls: Observations['builtinCalls'] = [];
    private usedInFunctions = new Set<string>();
    private hasJsx = false;
    private memberReads: Observations['memberReads'] = [];
    private commonJsNames: Use[] = [];
    private returns: Observations['topLevelReturns'] = [];
    private exportAssignments: Observations['exportAssignments'] = [];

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
      if (node.type === 'Identifier') this.noteReference(node.name);
      return node;
    }

    override finishNode(unfinished: Node, type: string): Node {
      const node = super.finishNode(unfinished, type);
      if (type === 'Identifier') this.noteName(node as NodeOf<'Identifier'>);
      else if (this.loose.size > 0) {
        plainUsesIn(node).forEach((use) => this.loose.delete(use.start));
      }
      switch (type) {
        case 'MemberExpression':
        case 'CallExpression':
        case 'AssignmentExpression':
        case 'UpdateExpression':
        case 'ForInStatement':
        case 'ForOfStatement':
        case 'ImportExpression':
        case 'MetaProperty':
        case 'ReturnStatement':
          this.observe(node);
          break;
        case 'Property':
        case 'ArrowFunctionExpression':
        case 'JSXIdentifier':
        case 'JSXFragment':
          this.noteOtherReferences(node);
      }
      return node;
    }

    private isDeclaredInside(name: string): boolean {
      const stack = this.scopeStack;
      for (let depth = stack.length - 1; depth > 0; depth--) {
        if (declares(stack[depth], name)) return true;
      }
      return false;
    }

    private isInFunction(): boolean {
      return this.currentVarScope() !== this.scopeStack[0];
    }

    private noteReference(name: string): void {
      if (this.usedInFunctions.has(name) || !this.isInFunction()) return;
      if (!this.isDeclaredInside(name)) this.usedInFunctions.add(name);
    }

    /** The uses of a variable that the parser does not read as an expression inside a function. */
    private noteOtherReferences(node: Node): void {
      if (node.type === 'Property') {
        if (node.shorthand && node.key.type === 'Identifier') this.noteReference(node.key.name);
      } else if (node.type === 'ArrowFunctionExpression') {
        // Its parameters were read before the arrow showed that they are inside a function.
        for (const parameter of node.params) {
          if (parameter.type !== 'Identifier') walk(parameter, this.noteAnyName);
        }
      } else {
        this.hasJsx = true;
        if (node.type === 'JSXIdentifier') this.noteReference(node.name);
      }
    }

    private noteAnyName = (node: Node): void => {
      const isName = node.type === 'Identifier' || node.type === 'JSXIdentifier';
      if (isName) this.usedInFunctions.add(node.name);
    };

    private noteName(node: NodeOf<'Identifier'>): void {
      const { name, start } = node;
      if (name === 'module' || name === 'exports') this.noteUse(this.commonJsNames, name, node);
      if (name === 'require' || name === 'createRequire') this.loose.add(start);
      if (name === 'createRequire') this.createsRequire = true;
      else if (name === 'Function') this.makesFunctions = true;
      else if (name === 'eval') this.evalMentions++;
    }

    private observe(node: Node): void {
      switch (node.type) {
        case 'CallExpression':
          if (isNamed(node.callee, 'require')) this.noteUse(this.requires, 'require', node);
          else if (isNamed(node.callee, 'eval')) this.evalCalls.push(node);
          else if (getsBuiltin(node)) this.builtinCalls.push(node);
          break;
        case 'AssignmentExpression':
          if (isExportTarget(node.left)) this.exportAssignments.push(node);
          else this.noteWrites(node.left, node);
          break;
        case 'UpdateExpression':
          this.noteWrites(node.argument, node);
          break;
        case 'ForInStatement':
        case 'ForOfStatement':
          this.noteWrites(node.left, node);
          break;
        case 'MemberExpression':
          if (node.object.type === 'Identifier') this.memberReads.push(node);
          else if (isImportMeta(node.object)) this.metaReads.push(node);
          break;
        case 'ImportExpression':
          this.importCalls.push(node);
          break;
        case 'MetaProperty':
          if (isImportMeta(node)) this.importMetas.push(node);
          break;
        case 'ReturnStatement':
          if (!this.isInFunction()) this.returns.push(node);
      }
    }

    private noteWrites(target: Node, node: Node): void {
      if (target.type === 'MemberExpression') return;
      for (const { name } of patternNames(target)) this.noteUse(this.writes, name, node);
    }

    private noteUse(uses: Use[], name: string, node: Node): void {
      if (this.isDeclaredInside(name)) return;
      uses.push({ name, node, scopes: this.scopeStack.slice(1), inFunction: this.isInFunction() });
    }

    observations(): Observations {
      // Only now is each scope complete: a declaration may follow the use that it captures.
      const reachesTop = ({ name, scopes }: Use): boolean =>
        !scopes.some((scope) => declares(scope, name));
      // `(a = 1) => a` is first read as an assignment, and then turned into a pattern.
      const writes = this.writes.filter(({ node }) => node.type !== 'AssignmentPattern');
      return {
        assigned: new Set(writes.filter(reachesTop).map(({ name }) => name)),
        requireCalls: this.requires.filter(reachesTop) as unknown as Observations['requireCalls'],
        hidesRequire: this.loose.size > 0,
        createsRequire: this.createsRequire,
        evalMentions: this.evalMentions,
        memberReads: this.memberReads,
        metaReads: lastAtEachOffset(this.metaReads),
        builtinCalls: this.builtinCalls,
        usedInFunctions: this.usedInFunctions,
        hasJsx: this.hasJsx,
        mentionsCommonJs: this.commonJsNames.some(reachesTop),
        makesFunctions: this.makesFunctions,
        evalCalls: this.evalCalls,
        importCalls: lastAtEachOffset(this.importCalls),
        importMetas: lastAtEachOffset(this.importMetas),
        topLevelReturns: lastAtEachOffset(this.returns),
        exportAssignments: this.exportAssignments,
      };
    }
  } as unknown as typeof Parser;
}
