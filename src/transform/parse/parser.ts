import { Parser, type Comment, type Options } from 'acorn';
import { WRAPPER_PARAMETERS } from '../../protocol';
import { patternNames, type Node, type NodeOf } from './ast';
import { observer, type Observations, type ObservingParser } from './observer';
import type { Dialect, ModuleFormat } from '../types';
import { importAssertions } from './import-assertions';

export interface Parsed extends Observations {
  text: string;
  program: NodeOf<'Program'>;
  comments: Comment[];
  format: ModuleFormat;
  /** It may hold TypeScript or JSX nodes. */
  extended: boolean;
  /** For a component: the comments of the script that runs once for each instance. */
  instanceComments?: Comment[];
}

type ParserClass = new (options: Options, text: string) => ObservingParser;
const parsers = new Map<string, ParserClass>();

function parserFor({ typescript, jsx = false }: Dialect): ParserClass {
  const key = jsx ? 'jsx' : typescript ? 'typescript' : 'javascript';
  if (!parsers.has(key)) {
    const Base =
      key === 'javascript'
        ? Parser
        : (require('./typescript-parser') as typeof import('./typescript-parser')).typescriptParser(
            jsx,
          );
    parsers.set(
      key,
      observer(key === 'javascript' ? importAssertions(Base) : Base) as unknown as ParserClass,
    );
  }
  return parsers.get(key)!;
}

function parseAs(text: string, format: ModuleFormat, dialect: Dialect): Parsed {
  const extended = Boolean(dialect.typescript || dialect.jsx);
  const comments = new Map<number, Comment>();
  const parser = new (parserFor(dialect))(
    {
      ecmaVersion: 'latest',
      sourceType: format,
      // The TypeScript plugin needs lines, and a .cts file may hold `import x = require()`.
      locations: extended,
      allowImportExportEverywhere: extended && format === 'commonjs',
      onComment: (block, value, start, end) =>
        comments.set(start, { type: block ? 'Block' : 'Line', value, start, end }),
    },
    text,
  );
  const program = parser.parse() as NodeOf<'Program'>;
  const sorted = [...comments.values()].sort((a, b) => a.start - b.start);
  return { text, program, comments: sorted, format, extended, ...parser.observations() };
}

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

const isModuleSyntax = (statement: Node): boolean =>
  /^(?:Import|Export)/.test(statement.type) &&
  statement.importKind !== 'type' &&
  statement.exportKind !== 'type';

/** How far the parser got. An error that is not acorn's own, or none at all, counts as the start. */
const offsetOf = (error: unknown): number => (error as { pos?: number } | undefined)?.pos ?? 0;

/** Parses a module. With no format given it chooses as Node does: CommonJS, if that compiles. */
export function parse(text: string, format?: ModuleFormat, dialect: Dialect = {}): Parsed {
  if (format) return parseAs(text, format, dialect);
  let failure: unknown;
  try {
    const parsed = parseAs(text, 'commonjs', dialect);
    const { body } = parsed.program;
    const isModule = body.some(isModuleSyntax) || parsed.importMetas.length > 0;
    if (!isModule && !body.some(redeclaresWrapper)) return parsed;
  } catch (error) {
    failure = error;
  }
  try {
    return parseAs(text, 'module', dialect);
  } catch (error) {
    // The attempt that got further found the real mistake.
    throw offsetOf(failure) > offsetOf(error) ? failure : error;
  }
}

/** Parses text that a compiler may yet see, where a `.js` file can hold JSX or types. */
export function parseLeniently(
  text: string,
  format: ModuleFormat | undefined,
  dialect: Dialect,
): Parsed {
  try {
    return parse(text, format, dialect);
  } catch (error) {
    if (dialect.typescript || dialect.jsx) throw error;
    try {
      return parse(text, format, { jsx: true });
    } catch {
      throw error;
    }
  }
}
