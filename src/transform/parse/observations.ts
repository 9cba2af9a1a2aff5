// The few inner nodes that the transform needs, noted as a parser or a walk comes by them.
import {
  isImportMeta,
  isModuleExports,
  isNamed,
  memberName,
  patternNames,
  type Node,
  type NodeOf,
} from './ast';
import { plainUsesIn } from './require-uses';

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

/** What the parser or the walk knows of the place where it stands. */
export interface Place {
  isInFunction(): boolean;
  isDeclaredInside(name: string): boolean;
  /** The same question, to be asked at the end: a declaration may follow the use that it captures. */
  askLater(name: string): () => boolean;
}

/** A use of a name that no enclosing scope had declared at that point. */
interface Use {
  name: string;
  node: Node;
  isCaptured(): boolean;
  inFunction: boolean;
}

const isExportTarget = (node: Node): boolean =>
  node.type === 'MemberExpression' &&
  (isModuleExports(node) || isNamed(node.object, 'exports') || isModuleExports(node.object));

const getsBuiltin = ({ callee }: NodeOf<'CallExpression'>): boolean =>
  callee.type === 'MemberExpression' && memberName(callee) === 'getBuiltinModule';

export class Notes {
  private writes: Use[] = [];
  private requires: Use[] = [];
  private commonJsNames: Use[] = [];
  /** Each mention of `require` or `createRequire` that no plain use accounts for, by offset. */
  private loose = new Set<number>();
  private seen: Omit<
    Observations,
    'assigned' | 'requireCalls' | 'hidesRequire' | 'mentionsCommonJs'
  > = {
    createsRequire: false,
    makesFunctions: false,
    evalMentions: 0,
    evalCalls: [],
    importCalls: [],
    importMetas: [],
    metaReads: [],
    builtinCalls: [],
    usedInFunctions: new Set(),
    hasJsx: false,
    memberReads: [],
    topLevelReturns: [],
    exportAssignments: [],
  };

  constructor(private place: Place) {}

  /** A name that stands for a variable, and not for a key or a label. */
  variable(name: string): void {
    if (this.seen.usedInFunctions.has(name) || !this.place.isInFunction()) return;
    if (!this.place.isDeclaredInside(name)) this.usedInFunction(name);
  }

  usedInFunction(name: string): void {
    this.seen.usedInFunctions.add(name);
  }

  /** Every node, after its children. */
  node(node: Node): void {
    if (node.type === 'Identifier') return this.noteName(node);
    if (this.loose.size > 0) plainUsesIn(node).forEach((use) => this.loose.delete(use.start));

    const { seen } = this;
    switch (node.type) {
      case 'CallExpression':
        if (isNamed(node.callee, 'require')) this.noteUse(this.requires, 'require', node);
        else if (isNamed(node.callee, 'eval')) seen.evalCalls.push(node);
        else if (getsBuiltin(node)) seen.builtinCalls.push(node);
        break;
      case 'AssignmentExpression':
        if (isExportTarget(node.left)) seen.exportAssignments.push(node);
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
        if (node.object.type === 'Identifier') seen.memberReads.push(node);
        else if (isImportMeta(node.object)) seen.metaReads.push(node);
        break;
      case 'ImportExpression':
        seen.importCalls.push(node);
        break;
      case 'MetaProperty':
        if (isImportMeta(node)) seen.importMetas.push(node);
        break;
      case 'ReturnStatement':
        if (!this.place.isInFunction()) seen.topLevelReturns.push(node);
        break;
      case 'JSXElement':
      case 'JSXFragment':
        seen.hasJsx = true;
    }
  }

  private noteName(node: NodeOf<'Identifier'>): void {
    const { name, start } = node;
    if (name === 'module' || name === 'exports') this.noteUse(this.commonJsNames, name, node);
    if (name === 'require' || name === 'createRequire') this.loose.add(start);
    if (name === 'createRequire') this.seen.createsRequire = true;
    else if (name === 'Function') this.seen.makesFunctions = true;
    else if (name === 'eval') this.seen.evalMentions++;
  }

  private noteWrites(target: Node, node: Node): void {
    if (target.type === 'MemberExpression') return;
    for (const { name } of patternNames(target)) this.noteUse(this.writes, name, node);
  }

  private noteUse(uses: Use[], name: string, node: Node): void {
    const { place } = this;
    if (place.isDeclaredInside(name)) return;
    uses.push({ name, node, isCaptured: place.askLater(name), inFunction: place.isInFunction() });
  }

  observations(): Observations {
    const reachesTop = (use: Use): boolean => !use.isCaptured();
    // acorn first reads `(a = 1) => a` as an assignment, and then turns that into a pattern.
    const writes = this.writes.filter(({ node }) => node.type !== 'AssignmentPattern');
    return {
      ...this.seen,
      assigned: new Set(writes.filter(reachesTop).map(({ name }) => name)),
      requireCalls: this.requires.filter(reachesTop) as unknown as Observations['requireCalls'],
      hidesRequire: this.loose.size > 0,
      mentionsCommonJs: this.commonJsNames.some(reachesTop),
    };
  }
}
