// How a compiler's CommonJS exports what was exported in the source. swc and esbuild define a getter
// for each name. tsc and Babel assign properties, and define getters only for what they pass on.
import {
  isFunction,
  isModuleExports,
  isNamed,
  memberName,
  nameOf,
  stringValue,
  type Node,
  type NodeOf,
} from '../../parse/ast';
import type { Parsed } from '../../parse/parser';
import { assignedExport, exportedBy } from '../exports';
import { lastInSequence } from '../requires';

export interface ExportGetters {
  /** What each getter returns, by the name of the export. */
  values: Map<string, Node>;
  /** The compiler's own variables that serve to define them. */
  machinery: Set<string>;
  /** It marks its exports as those of an ES module. */
  hasFlag: boolean;
}

const GETTER_HELPER = /^_+export\d*$/;

/** The expressions that stand as statements at the top level. */
export function topLevelExpressions({ program }: Parsed): Node[] {
  return program.body
    .flatMap((node) => (node.type === 'ExpressionStatement' ? node.expression : []))
    .flatMap((node) => (node.type === 'SequenceExpression' ? node.expressions : node));
}

export function topLevelDeclarators({ program }: Parsed): NodeOf<'VariableDeclarator'>[] {
  return program.body
    .map((node) => (node.type === 'ExportNamedDeclaration' && node.declaration) || node)
    .flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []));
}

/** A tool that counts statements may have put others before the `return`. */
function returnedBy(getter: Node): Node | undefined {
  if (!isFunction(getter)) return undefined;
  if (getter.body.type !== 'BlockStatement') return getter.body;
  const last = getter.body.body.at(-1);
  return (last?.type === 'ReturnStatement' && last.argument) || undefined;
}

/** What each function in an object literal returns, by its key. */
function gettersIn(node: Node | undefined): Map<string, Node> {
  const getters = new Map<string, Node>();
  if (node?.type !== 'ObjectExpression') return getters;
  for (const property of node.properties) {
    if (property.type !== 'Property') continue;
    const value = returnedBy(property.value);
    if (value) getters.set(nameOf(property.key), value);
  }
  return getters;
}

const definesProperty = ({ callee }: NodeOf<'CallExpression'>): boolean =>
  callee.type === 'MemberExpression' &&
  isNamed(callee.object, 'Object') &&
  memberName(callee) === 'defineProperty';

/** `m_exports` of esbuild's `module.exports = __toCommonJS(m_exports)`. */
function exportsObjectOf({ exportAssignments }: Parsed): string | undefined {
  const value = exportAssignments.find(({ left }) => isModuleExports(left))?.right;
  const isConverted = value?.type === 'CallExpression' && isNamed(value.callee, '__toCommonJS');
  return isConverted ? nameOf(value.arguments[0]) : undefined;
}

export function exportGettersOf(parsed: Parsed): ExportGetters {
  const own = exportsObjectOf(parsed);
  const found: ExportGetters = {
    values: new Map(),
    machinery: new Set(own ? [own] : []),
    hasFlag:
      own !== undefined ||
      parsed.exportAssignments.some((each) => assignedExport(each) === '__esModule'),
  };

  for (const call of topLevelExpressions(parsed)) {
    if (call.type !== 'CallExpression') continue;
    const [target, second, descriptor] = call.arguments;
    if (!isNamed(target, own ?? 'exports')) continue;

    if (definesProperty(call)) {
      const name = stringValue(second);
      const value = gettersIn(descriptor).get('get');
      if (name === '__esModule') found.hasFlag = true;
      else if (name !== undefined && value) found.values.set(name, value);
    } else if (call.callee.type === 'Identifier' && GETTER_HELPER.test(call.callee.name)) {
      found.machinery.add(call.callee.name);
      for (const [name, value] of gettersIn(second)) found.values.set(name, value);
    }
  }
  return found;
}

/** The assignments of `a = b = value`, and then that value. */
export function chainOf(expression: Node): Node[] {
  const node = lastInSequence(expression);
  return node.type === 'AssignmentExpression' ? [node, ...chainOf(node.right)] : [node];
}

/** The variable of Babel's `const local = exports.name = value`, by each assignment in that chain. */
export function variablesOfChains(parsed: Parsed): Map<Node, string> {
  const chains = topLevelDeclarators(parsed).flatMap(({ id, init }) =>
    init && id.type === 'Identifier' ? chainOf(init).map((each) => [each, id.name] as const) : [],
  );
  return new Map(chains);
}

/** `_default` of Babel's `var _default = exports.default = value`. */
export function variableAssignedDefault(parsed: Parsed): string | undefined {
  const variables = variablesOfChains(parsed);
  const assignments = parsed.exportAssignments.filter((each) => assignedExport(each) === 'default');
  return assignments.map((each) => variables.get(each)).find(Boolean);
}

/** The variable that the default export follows, where the code has no `export default`. */
export function variableOfDefault(parsed: Parsed): string | undefined {
  if (parsed.format === 'commonjs') {
    const value = exportGettersOf(parsed).values.get('default');
    return value?.type === 'Identifier' ? value.name : undefined;
  }
  const named = parsed.program.body.filter(({ type }) => type === 'ExportNamedDeclaration');
  const own = named.flatMap(exportedBy).filter(({ from }) => from === undefined);
  return own.find(({ name }) => name === 'default')?.local;
}
