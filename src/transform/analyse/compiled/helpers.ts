// Tells a compiler's own declarations from its user's, by their form. A name alone proves nothing.
import { isNamed, memberName } from '../../parse/ast';
import type { Declaration } from '../../types';
import { initialValueOf, type Declarations } from '../declarations';
import { lastInSequence } from '../requires';

const TEMPORARY = /^_[a-z]\d*$|_\d+$/;
const INTEROP_FUNCTION = /^_(?:interop_?require\w+|getRequireWildcardCache|export_star)$/i;
const HELPER_PACKAGE = /^(?:tslib$|@babel\/runtime|@swc\/helpers|@oxc-project\/runtime)/;

/** `var __rest = (this && this.__rest) || …` */
function isOfTsc(declaration: Declaration): boolean {
  const choice = initialValueOf(declaration);
  if (choice?.type !== 'LogicalExpression') return false;
  const guard = lastInSequence(choice.left);
  if (guard.type !== 'LogicalExpression') return false;
  const read = lastInSequence(guard.right);
  const isOnThis = read.type === 'MemberExpression' && read.object.type === 'ThisExpression';
  return isOnThis && declaration.name.startsWith('__') && memberName(read) === declaration.name;
}

/** esbuild opens a file with its helpers, and `var __defProp = Object.defineProperty` is among them. */
function preambleOfEsbuild(declared: Declarations): Declaration[] {
  // The function of a tool that counts statements may stand before them.
  const all = [...declared.values()].filter(({ kind }) => kind !== 'function');
  const end = all.findIndex(({ kind, name }) => kind !== 'var' || !name.startsWith('__'));
  const opening = end < 0 ? all : all.slice(0, end);

  const telltale = opening.find(({ name }) => name === '__defProp');
  const value = telltale && initialValueOf(telltale);
  return value?.type === 'MemberExpression' && isNamed(value.object, 'Object') ? opening : [];
}

/** The helpers that show by themselves that a compiler made the file. */
export const telltaleHelpers = (declared: Declarations): Declaration[] => [
  ...[...declared.values()].filter(isOfTsc),
  ...preambleOfEsbuild(declared),
];

export const isHelperPackage = (specifier = ''): boolean => HELPER_PACKAGE.test(specifier);

/** For a file that is known to be compiled. */
export function isLikelyHelper(declaration: Declaration): boolean {
  const { name, kind, from } = declaration;
  if (kind === 'function') return INTEROP_FUNCTION.test(name);
  if (isHelperPackage(from)) return name.startsWith('_') || TEMPORARY.test(name);
  return kind === 'var' && TEMPORARY.test(name) && !initialValueOf(declaration);
}
