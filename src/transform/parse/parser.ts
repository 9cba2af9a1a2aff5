// Chooses the parser for a text, and the format that it has.
import { WRAPPER_PARAMETERS } from '../../protocol';
import type { Dialect, FindPackage, ModuleFormat } from '../types';
import { patternNames, type Node } from './ast';
import type { Span } from './components/types';
import { parseFlow } from './flow';
import { parseJavaScript } from './javascript';
import type { Observations } from './observations';
import { observeTree } from './observe-tree';
import { firstThatParses, offsetOf, type Tree } from './tree';
import { parseTypeScript } from './typescript';

export interface Parsed extends Tree, Observations {
  text: string;
  format: ModuleFormat;
  /** It may hold types, JSX or decorators. */
  extended: boolean;
  /** Its compiler drops each import that it does not use as a value. */
  isTypeScript?: true;
  component?: {
    /** The script that runs for each instance, at its own offsets. It is empty if there is none. */
    instance: Parsed;
    /** The script that runs once. */
    once?: Span;
    /** Its framework is not installed, so the scripts were found by their looks. */
    isGuessed?: true;
  };
}

/** The file itself and, if it is a component, the script that runs for each instance. */
export const withInstanceScript = (parsed: Parsed): Parsed[] =>
  parsed.component ? [parsed, parsed.component.instance] : [parsed];

/** Node takes `const module = …` as a sign of ESM, since it cannot compile as CommonJS. */
function redeclaresWrapper(statement: Node): boolean {
  const ids =
    statement.type === 'VariableDeclaration' && statement.kind !== 'var'
      ? statement.declarations.flatMap(({ id }) => patternNames(id))
      : statement.type === 'ClassDeclaration' && statement.id
        ? [statement.id]
        : [];
  return !statement.declare && ids.some(({ name }) => WRAPPER_PARAMETERS.includes(name));
}

export const isModuleSyntax = (statement: Node): boolean =>
  /^(?:Import|Export)/.test(statement.type) &&
  statement.importKind !== 'type' &&
  statement.exportKind !== 'type';

const showsModule = ({ program, importMetas }: Parsed): boolean =>
  program.body.some(isModuleSyntax) ||
  importMetas.length > 0 ||
  program.body.some(redeclaresWrapper);

/** Parses JavaScript. With no format given it chooses as Node does: CommonJS, if that compiles. */
export function parse(text: string, format?: ModuleFormat): Parsed {
  const parseAs = (as: ModuleFormat): Parsed => {
    return { text, format: as, extended: false, ...parseJavaScript(text, as) };
  };
  if (format) return parseAs(format);

  let failure: unknown;
  try {
    const parsed = parseAs('commonjs');
    if (!showsModule(parsed)) return parsed;
  } catch (error) {
    failure = error;
  }
  try {
    return parseAs('module');
  } catch (error) {
    // The attempt that got further found the real mistake.
    throw offsetOf(failure) > offsetOf(error) ? failure : error;
  }
}

/** It chooses the format as `parse` does. Nearly all such sources are modules, so that is tried first. */
function parseExtended(
  text: string,
  format: ModuleFormat | undefined,
  read: (as: ModuleFormat) => Tree,
): Parsed {
  function parseAs(as: ModuleFormat): Parsed {
    const tree = read(as);
    return { text, format: as, extended: true, ...tree, ...observeTree(tree.program) };
  }
  if (format) return parseAs(format);

  const parsed = firstThatParses([() => parseAs('module'), () => parseAs('commonjs')]);
  if (parsed.format === 'commonjs' || showsModule(parsed)) return parsed;
  // A top-level `await` is then all that can make it a module.
  return firstThatParses([() => parseAs('commonjs'), () => parsed]);
}

/** Parses text that a compiler may yet see, where a `.js` file can hold JSX or types. */
export function parseLeniently(
  text: string,
  format: ModuleFormat | undefined,
  { typescript, jsx = false }: Dialect,
  findPackage?: FindPackage,
): Parsed {
  function asTypeScript(withJsx: boolean): Parsed {
    const parsed = parseExtended(text, format, (as) => parseTypeScript(text, as, withJsx));
    return { ...parsed, isTypeScript: true };
  }

  // Some compilers take JSX in a `.ts` file, where it is at odds with `<T>value`.
  if (typescript) return firstThatParses([() => asTypeScript(jsx), () => asTypeScript(!jsx)]);

  return firstThatParses([
    () => parse(text, format),
    () => parseExtended(text, format, (as) => parseFlow(text, as, findPackage)),
    () => asTypeScript(true),
  ]);
}
