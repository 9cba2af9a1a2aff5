// Flow's syntax grows faster than Babel's parser. A project that writes the newer kind compiles it
// with one of Flow's own parsers, so that one reads it here too.
import type { Comment } from 'acorn';
import { splitLines } from '../lines';
import type { FindPackage, ModuleFormat } from '../types';
import { walk, type Node, type NodeOf } from './ast';
import { parseWithBabel } from './babel';
import type { Tree } from './tree';

type Ranged = { range?: [start: number, end: number] };
type FlowNode = Ranged & Record<string, unknown> & { type: string };

type Place = { line: number; column: number };

/** hermes-parser gives a place, and flow-parser a span. */
interface Mistake {
  message: string;
  loc?: Place | { start: Place };
}

interface FlowParser {
  parse(
    text: string,
    options: object,
  ): Ranged & { body: Node[]; comments: (Ranged & Comment)[]; errors?: Mistake[] };
}

/** Each is a way to a parser, through the packages that depend on it. pnpm shows a project only the first. */
const WAYS_TO_A_PARSER = [
  ['@react-native/babel-preset', 'flow-parser'],
  ['@react-native/babel-preset', 'babel-plugin-syntax-hermes-parser', 'hermes-parser'],
  ['babel-plugin-syntax-hermes-parser', 'hermes-parser'],
  ['flow-remove-types', 'flow-parser'],
  ['flow-remove-types', 'hermes-parser'],
  ['hermes-parser'],
  ['flow-parser'],
];

const TYPE_STATEMENT = /^(?:Declare[A-Z]\w+|TypeAlias|OpaqueType|InterfaceDeclaration)$/;

/** A component's `'data-x' as x` declares `x`. */
const parametersOf = ({ params }: FlowNode): unknown[] =>
  (params as FlowNode[]).map((each) => (each.type === 'ComponentParameter' ? each.local : each));

/** The fields that make a node of Flow's one that the analysis knows. */
function translationOf(node: FlowNode): object | undefined {
  if (node.importKind === 'typeof') return { importKind: 'type' };
  if (TYPE_STATEMENT.test(node.type)) return { declare: true };
  switch (node.type) {
    case 'ComponentDeclaration':
    case 'HookDeclaration':
      return { type: 'FunctionDeclaration', params: parametersOf(node) };
    case 'EnumDeclaration':
      return { type: 'TSEnumDeclaration', body: { type: 'TSEnumBody', members: [] } };
    case 'RecordDeclaration': {
      const { range, elements } = node.body as FlowNode;
      return { type: 'ClassDeclaration', body: { type: 'ClassBody', range, body: elements } };
    }
    case 'RecordDeclarationProperty':
      return { type: 'PropertyDefinition', value: node.defaultValue, defaultValue: undefined };
    default:
      return undefined;
  }
}

const offsetsOf = ({ range }: Ranged): object | undefined =>
  range && { start: range[0], end: range[1] };

function translate(tree: Tree): Tree {
  walk(tree.program, (node) => {
    Object.assign(node, offsetsOf(node), translationOf(node as never));
    // A link to the parent would send every walk in circles.
    Object.assign(node, { parent: undefined, range: undefined });
  });
  return tree;
}

/** With its offset, an error can be weighed against those of the other parsers. */
function withOffset({ message, loc }: Mistake, text: string): Error {
  const { line = 1, column = 0 } = (loc && 'start' in loc ? loc.start : loc) ?? {};
  const linesBefore = splitLines(text).slice(0, line - 1);
  const pos = linesBefore.join('\n').length + column;
  return Object.assign(new SyntaxError(message), { pos });
}

function parseWithFlowParser(parser: FlowParser, text: string): Tree {
  const options = { flow: 'all', allowReturnOutsideFunction: true };
  try {
    const { body, comments, errors = [] } = parser.parse(text, options);
    // An older flow-parser lists its errors, and does not throw.
    if (errors.length > 0) throw errors[0];

    return translate({
      program: { type: 'Program', start: 0, end: text.length, body } as NodeOf<'Program'>,
      comments: comments.map((each) => ({ ...each, ...offsetsOf(each) })),
    });
  } catch (error) {
    throw withOffset(error as Mistake, text);
  }
}

function findParser(findPackage: FindPackage): FlowParser | undefined {
  for (const way of WAYS_TO_A_PARSER) {
    const parser = findPackage(...way);
    if (parser) return parser as FlowParser;
  }
  return undefined;
}

/** It reads JSX and decorators too, in a file that has no types. */
export function parseFlow(text: string, format: ModuleFormat, findPackage?: FindPackage): Tree {
  try {
    return translate(parseWithBabel(text, format, ['flow', 'jsx']));
  } catch (errorOfBabel) {
    const parser = findPackage && findParser(findPackage);
    if (!parser) throw errorOfBabel;
    return parseWithFlowParser(parser, text);
  }
}
