// A bundler folds a file's constants to learn which modules to take in. After `const DEV = false`, it
// passes over `if (DEV) import('./tools')`, and it follows `require(FILE)`. It folds no variable that
// anything assigns, so these get no setter: the build would lose a module, or fail on one.
import { literal } from '../literals';
import { isImportMeta, isNamed, memberName, withoutTypeWrappers, type Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import { isDeclaredIn, walkScopes } from '../parse/scopes';
import type { Binding } from '../types';
import { choosingExpressions } from './choosing-expressions';
import { initialValueOf, type Declarations } from './declarations';
import { pin } from './problems';

const FOLDED =
  'the bundler goes by its value to choose the modules of the build. Replace the function that uses it, or give it its value by a call, which no bundler folds.';

/** The constants from which a bundler can compute a value. Nothing if it cannot. */
type Inputs = string[] | undefined;

/** `process.env.X` or `import.meta.env.X`, for which a build has values. */
function isSetting(node: Node): boolean {
  if (node.type !== 'MemberExpression') return isImportMeta(node);
  return (isNamed(node.object, 'process') && memberName(node) === 'env') || isSetting(node.object);
}

/** A bundler can use one of these alone: `DEV` of `user && DEV`, or `FOLDER` of `FOLDER + name`. */
function partsOf(node: Node): Node[] {
  if (node.type === 'TemplateLiteral') return node.expressions.flatMap(partsOf);
  if (node.type === 'UnaryExpression' && node.operator === '!') return partsOf(node.argument);
  if (node.type === 'ConditionalExpression') {
    return [node.test, node.consequent, node.alternate].flatMap(partsOf);
  }
  const isSum = node.type === 'BinaryExpression' && node.operator === '+';
  const isJoined = isSum || node.type === 'LogicalExpression';
  return isJoined ? [node.left, node.right].flatMap(partsOf) : [node];
}

function foldedNames({ program, assigned }: Parsed, declared: Declarations): Set<string> {
  const locals = new Set<Node>();
  walkScopes(program, {
    variable(node, scope) {
      if (isDeclaredIn(scope, node.name)) locals.add(node);
    },
  });
  const known = new Map<string, Inputs>();

  function inputsOfName(name: string): Inputs {
    // A build may define any global.
    if (!declared.has(name)) return [];
    if (known.has(name)) return known.get(name);

    // It stays unknown if it leads back to itself.
    known.set(name, undefined);
    const value = assigned.has(name) ? undefined : initialValueOf(declared.get(name));
    const inputs = value && inputsOf(value);
    known.set(name, inputs && [...new Set([name, ...inputs])]);
    return known.get(name);
  }

  /** `A && B` can be computed from a false `A` alone. So `A` is needed, and `B` counts if it is known. */
  function inputsOfAll(needed: Node[], optional: Node[] = []): Inputs {
    const all = needed.map(inputsOf);
    if (all.includes(undefined)) return undefined;
    return [...all, ...optional.map(inputsOf)].flatMap((each) => each ?? []);
  }

  function inputsOf(given: Node): Inputs {
    const node = withoutTypeWrappers(given);
    switch (node.type) {
      case 'Literal':
        return [];
      case 'Identifier':
        return locals.has(node) ? undefined : inputsOfName(node.name);
      case 'MemberExpression':
        return isSetting(node) ? [] : undefined;
      case 'UnaryExpression':
        // A build may define `typeof window`. One such as `typeof document` is left to run time.
        if (node.operator === 'typeof' && !isNamed(node.argument, 'window')) return undefined;
        return inputsOf(node.argument);
      case 'BinaryExpression':
        return inputsOfAll([node.left, node.right]);
      case 'TemplateLiteral':
        return inputsOfAll(node.expressions);
      case 'LogicalExpression':
        return inputsOfAll([node.left], [node.right]);
      case 'ConditionalExpression':
        return inputsOfAll([node.test], [node.consequent, node.alternate]);
      default:
        return undefined;
    }
  }

  const parts = choosingExpressions(program).flatMap(partsOf);
  return new Set(parts.flatMap((part) => inputsOf(part) ?? []));
}

/** The value of a literal or of `'./' + NAME`, where `known` has those of the earlier constants. */
function valueOf(node: Node | undefined, known: Map<string, unknown>): unknown {
  if (node?.type === 'Literal') return node.value;
  if (node?.type === 'Identifier') return known.get(node.name);
  if (node?.type !== 'BinaryExpression' || node.operator !== '+') return undefined;

  const [left, right] = [valueOf(node.left, known), valueOf(node.right, known)];
  return typeof left === 'string' && typeof right === 'string' ? left + right : undefined;
}

export function pinFoldedConstants(
  bindings: Binding[],
  output: Parsed,
  declared: Declarations,
): void {
  const { importCalls, requireCalls, importMetas, hidesRequire } = output;
  if (importCalls.length + requireCalls.length + importMetas.length === 0 && !hidesRequire) return;

  const folded = foldedNames(output, declared);
  const values = new Map<string, unknown>();
  for (const binding of bindings.filter(({ read }) => folded.has(read))) {
    pin(binding, FOLDED);

    // Rolldown follows `import(FILE)` only if nothing else reads FILE. So the tail gives the value itself.
    const value = valueOf(initialValueOf(declared.get(binding.read)), values);
    values.set(binding.read, value);
    if (binding.publishAs !== undefined) continue;
    if (typeof value === 'string') binding.read = literal(value);
    if (typeof value === 'boolean') binding.read = String(value);
  }
}
