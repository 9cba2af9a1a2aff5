// Bun tells CommonJS from an ES module by rules of its own, and our tail must not change its verdict.
import { formatOf, isInCommonJsPackage } from '../../pipeline/formats';
import { hasUseStrict, isFunction, isOnlyAType, walk, type Node } from '../../transform/parse/ast';
import type { Parsed } from '../../transform/parse/parser';
import type { ModuleFormat } from '../../transform/types';

const WRAPPER_NAMES = ['require', '__dirname', '__filename'];

/** What a file's name or its package says. It counts only where the text does not decide. */
export function declaredFormatOf(file: string): ModuleFormat | undefined {
  if (file.endsWith('.cts')) return 'commonjs';
  return formatOf(file) ?? (isInCommonJsPackage(file) ? 'commonjs' : undefined);
}

const isExport = (node: Node): boolean => node.type.startsWith('Export');

const isImport = (node: Node): boolean => node.type === 'ImportDeclaration';

const importsValue = (node: Node): boolean => isImport(node) && !isOnlyAType(node);

const isExportAssignment = (node: Node): boolean => node.type === 'TSExportAssignment';

const hasOwnThis = (node: Node): boolean =>
  node.type === 'ClassBody' || (isFunction(node) && node.type !== 'ArrowFunctionExpression');

const isThis = (node: Node): boolean => node.type === 'ThisExpression';

const awaits = (node: Node): boolean =>
  node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);

const isWrapperName = (node: Node): boolean =>
  node.type === 'Identifier' && WRAPPER_NAMES.includes(node.name);

/** Whether the file has such a node, outside of any that `hides` it. */
function has(
  { program }: Parsed,
  matches: (node: Node) => boolean,
  hides?: (node: Node) => boolean,
): boolean {
  const hidden = new Set<Node | undefined>();
  let isFound = false;
  walk(program, (node, parent) => {
    if (hidden.has(parent) || hides?.(node)) hidden.add(node);
    else isFound ||= matches(node);
  });
  return isFound;
}

function showsCommonJs(parsed: Parsed): boolean {
  const { mentionsCommonJs, topLevelReturns, program } = parsed;
  if (mentionsCommonJs || topLevelReturns.length > 0) return true;
  return program.body.some(isExportAssignment) || has(parsed, isThis, hasOwnThis);
}

export function formatInBun(parsed: Parsed, declared: ModuleFormat | undefined): ModuleFormat {
  const { body } = parsed.program;
  if (body.some(isExport) || parsed.text === '') return 'module';
  // Bun refuses an import beside `module.exports`, unless it drops that import as a type.
  if (parsed.exportAssignments.length > 0) return 'commonjs';
  if (body.some(importsValue) || has(parsed, awaits, isFunction)) return 'module';
  if (showsCommonJs(parsed)) return 'commonjs';

  const hintsAtModule = parsed.importMetas.length > 0 || body.some(isImport);
  if (declared) return hintsAtModule ? 'module' : declared;

  return hasUseStrict(body) || has(parsed, isWrapperName) ? 'commonjs' : 'module';
}
