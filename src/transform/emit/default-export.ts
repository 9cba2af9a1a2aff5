// Gives a default export that is no declaration a variable, so that the handle can write it.
import { insert } from './edits';
import type { Declarations } from '../analyse/declarations';
import { isFunction, withoutTypeWrappers, type Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import { sameShape } from '../lines';
import type { Binding, Edit } from '../types';
import type { Emitter } from './emitter';
import { atBlockStart } from './accessors';

export interface DefaultVariable {
  /** What a write assigns to. The first is read. */
  targets: string[];
  /** Those that keep every offset, and those that do not. */
  edits: Edit[];
  moving: Edit[];
  /** For the tail. */
  declarations: string;
}

const KEYWORDS = /export\s+default/y;
const BEFORE_NAME = /(?:async\s+)?function\s*\*?/y;

function matchAt(pattern: RegExp, text: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0];
}

/** What compilers to CommonJS make of it: esbuild a variable, the others a property. */
function compiledDefault(
  { exportAssignments }: Parsed,
  declared: Declarations,
): DefaultVariable | undefined {
  const variable = [...declared.keys()].find((name) => /\w_default$/.test(name));
  const targets = variable ? [variable] : exportAssignments.length > 0 ? ['exports.default'] : [];
  return targets.length > 0 ? { targets, edits: [], moving: [], declarations: '' } : undefined;
}

export function defaultVariable(
  origin: Parsed,
  output: Parsed,
  declared: Declarations,
  topLevel: Binding[],
  intrusive: boolean,
  emit: Emitter,
): DefaultVariable | undefined {
  const find = ({ program }: Parsed) =>
    program.body.find((node) => node.type === 'ExportDefaultDeclaration');
  const written = find(origin);
  if (!written || (written.declaration as { id?: Node }).id) return undefined;
  const value = withoutTypeWrappers(written.declaration);
  const named = topLevel.find(({ name }) => value.type === 'Identifier' && name === value.name);
  // In a source with types, a name that is no binding may be a type.
  const mayBeType =
    value.type.startsWith('TS') || (value.type === 'Identifier' && !named && output.extended);
  if (mayBeType || !(intrusive || (named && named.kind !== 'import'))) return undefined;

  const statement = find(output);
  if (!statement) {
    // esbuild gives an ES module's default a variable too.
    const compiled = compiledDefault(output, declared);
    return output.format === 'commonjs' || compiled?.targets[0] !== 'exports.default'
      ? compiled
      : undefined;
  }
  const { start, declaration } = statement;
  const keywords = matchAt(KEYWORDS, output.text, start);
  if (!keywords || (declaration as { id?: Node }).id) return undefined;
  const variable = `${emit.prefix}x`;
  const swap = (text: string): Edit[] => [
    { start, end: start + keywords.length, text: sameShape(keywords, text) },
  ];
  const result = { targets: [variable], declarations: `export{${variable} as default};` };

  // An anonymous function or class takes the name 'default', and a function declaration is hoisted.
  const head =
    declaration.type === 'FunctionDeclaration' &&
    matchAt(BEFORE_NAME, output.text, declaration.start);
  if (head) {
    const naming = atBlockStart(output.program, `${emit.registry}.nameDefault(${variable})`);
    return {
      ...result,
      edits: swap(''),
      moving: [naming, insert(declaration.start + head.length, ` ${variable}`)],
    };
  }
  const running = withoutTypeWrappers(declaration);
  const isAnonymous = isFunction(running) || running.type.startsWith('Class');
  const closing = `}.default${declaration.type === 'ClassDeclaration' ? ';' : ''}`;
  const moving = isAnonymous
    ? [insert(declaration.start, '{default:'), insert(declaration.end, closing)]
    : [];
  return { ...result, edits: swap(`let ${variable}=`), moving };
}
