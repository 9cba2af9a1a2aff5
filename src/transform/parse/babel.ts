// Reads what is more than JavaScript, with Babel's parser.
import type { ParseError, ParserOptions, ParserPlugin } from '@babel/parser';
import type { Comment } from 'acorn';
import { once } from '../../shared/once';
import type { ModuleFormat } from '../types';
import type { NodeOf } from './ast';
import { firstThatParses, type Tree } from './tree';

type Babel = typeof import('./babel-parser');

const babel = once((): Babel => require('./babel-parser'));

const ALWAYS: ParserPlugin[] = [
  ['estree', { classFeatures: true }],
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'sourcePhaseImports',
];

/** The older grammar takes any call after `@`, and the newer `export @a class` and `@a [key]() {}`. */
const DECORATOR_GRAMMARS: ParserPlugin[] = ['decorators-legacy', 'decorators'];

/** Rules of JavaScript that a compiler does not apply, since a type may share a name with a value. */
const LEFT_TO_THE_COMPILER = [
  'VarRedeclaration',
  'DuplicateExport',
  'DuplicateDefaultExport',
  'RestTrailingComma',
  'UnsupportedParameterDecorator',
];

/** After any other error, the parser has guessed at the shape of the tree. */
const leavesTreeWhole = (error: ParseError & { syntaxPlugin?: string }): boolean =>
  error.syntaxPlugin === 'typescript' || LEFT_TO_THE_COMPILER.includes(error.reasonCode);

function optionsFor(format: ModuleFormat, plugins: ParserPlugin[]): ParserOptions {
  return {
    sourceType: format,
    plugins: [...ALWAYS, ...plugins],
    // A .cts file may hold `import x = require()`.
    allowImportExportEverywhere: format === 'commonjs',
    // A component's script may export what its markup declares.
    allowUndeclaredExports: true,
    errorRecovery: true,
    attachComment: false,
    locations: false,
  };
}

function parseWith(text: string, options: ParserOptions): Tree {
  const { program, comments, errors } = babel().parse(text, options);
  const mistake = errors?.find((error) => !leavesTreeWhole(error));
  if (mistake) throw mistake;

  const all = program.interpreter ? [program.interpreter, ...(comments ?? [])] : (comments ?? []);
  return {
    program: { ...program, interpreter: undefined } as unknown as NodeOf<'Program'>,
    comments: all.map(({ type, value, start, end }) => {
      return { type: type === 'CommentBlock' ? 'Block' : 'Line', value, start, end } as Comment;
    }),
  };
}

export function parseWithBabel(text: string, format: ModuleFormat, plugins: ParserPlugin[]): Tree {
  const grammars = text.includes('@') ? DECORATOR_GRAMMARS : DECORATOR_GRAMMARS.slice(0, 1);
  const options = grammars.map((decorators) => optionsFor(format, [decorators, ...plugins]));
  const attempts = options.map((each) => () => parseWith(text, each));
  return firstThatParses(attempts);
}

/** The offset of the first thing that the parser does not take, which its recovery would pass over. */
export function firstComplaint(
  text: string,
  format: ModuleFormat,
  plugins: ParserPlugin[],
): number | undefined {
  try {
    const options = optionsFor(format, [DECORATOR_GRAMMARS[0], ...plugins]);
    babel().parse(text, { ...options, errorRecovery: false });
    return undefined;
  } catch (error) {
    return (error as ParseError).pos;
  }
}
