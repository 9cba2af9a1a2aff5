// Recovers the source's names from a compiler's output when the source is not at hand.
import { isNamed, type Node } from '../parse/ast';
import { findCarriers } from './carriers';
import type { Declarations } from './declarations';
import { assignedExport } from './exports';
import type { Parsed } from '../parse/parser';
import type { Declaration } from '../types';

const ES_MODULE_FLAG = /exports(?:, ?["']|\.)__esModule/;
const TELLTALE_HELPER =
  /^__(?:defProp|awaiter|assign|decorate|extends|generator|rest|spreadArray|classPrivateField[GS]et|esDecorate|createBinding|importDefault|addDisposableResource|values|read|await|asyncValues|makeTemplateObject|runInitializers|rewriteRelativeImportExtension)$/;
const CARRIER_NAME = /_\d+$|^import_|^_[a-z]/;
const HELPER_VARIABLE = /^__[a-z]|^_[a-z]$|_1$|_exports$|^_default$/i;
const HELPER_FUNCTION = /^_(?:interopRequire\w+|getRequireWildcardCache)$/;
const HELPER_PACKAGE = /^(?:tslib$|@babel\/runtime|@swc\/helpers)/;

const isHelper = ({ name, kind, from = '' }: Declaration): boolean =>
  (kind === 'var' && HELPER_VARIABLE.test(name)) ||
  (kind === 'function' && HELPER_FUNCTION.test(name)) ||
  (HELPER_PACKAGE.test(from) && name.startsWith('_'));

/** `exports.a = exports.b = void 0`, with which tsc announces its exports. */
const isAnnouncement = (value: Node): boolean =>
  value.type === 'AssignmentExpression'
    ? isAnnouncement(value.right)
    : value.type === 'UnaryExpression' && value.operator === 'void';

function addImports(parsed: Parsed, declared: Declarations, names: Declarations): void {
  const carriers = findCarriers(parsed, declared).filter(({ declaration }) =>
    CARRIER_NAME.test(declaration.name),
  );
  for (const { declaration } of carriers) names.delete(declaration.name);
  for (const { declaration, members } of carriers) {
    const { name: carrier, from, position, tagSites } = declaration;
    if (HELPER_PACKAGE.test(from!)) continue;
    for (const imported of members) {
      // The name of a default import is lost. The compiler named the carrier after the module.
      const name =
        imported === 'default' ? carrier.replace(/^import_|^_|(?:_js)?_\d+$/g, '') : imported;
      if (names.has(name)) continue;
      names.set(name, { name, kind: 'import', from, imported, position, tagSites });
    }
  }
}

function addExports(parsed: Parsed, declared: Declarations, names: Declarations): void {
  for (const assignment of parsed.exportAssignments) {
    const name = assignedExport(assignment);
    if (name === undefined || name === '__esModule') continue;
    const { right, start } = assignment;
    const held = right.type === 'Identifier' ? names.get(right.name) : undefined;
    if (name === 'default') {
      if (held?.kind === 'function' || held?.kind === 'class') (held.exportedAs ??= []).push(name);
    } else if (declared.has(name)) {
      const local = names.get(name);
      if (local && (isNamed(right, name) || local.kind === 'var')) {
        (local.exportedAs ??= []).push(name);
      }
    } else if (!isAnnouncement(right) && !names.has(name)) {
      const exported = { exported: true as const, exportedAs: [name] };
      names.set(name, { name, kind: 'var', position: start, tagSites: [start], ...exported });
    }
  }
}

const isCompiled = ({ text, format }: Parsed, declared: Declarations): boolean =>
  (format === 'commonjs' && ES_MODULE_FLAG.test(text)) ||
  [...declared.keys()].some((name) => TELLTALE_HELPER.test(name));

/** The declarations as the source had them. Code that no compiler made is returned as it is. */
export function withSourceNames(parsed: Parsed, declared: Declarations): Declarations {
  if (parsed.extended || !isCompiled(parsed, declared)) return declared;
  const names: Declarations = new Map([...declared].filter(([, each]) => !isHelper(each)));
  if (parsed.format === 'commonjs') {
    addImports(parsed, declared, names);
    addExports(parsed, declared, names);
  }
  return names;
}
