// Makes the text of a copy from the runner's, and runs it under the file's own name. The runner's
// source maps then hold for it, since no line moves.
import { compileFunction } from 'node:vm';
import { cannotCopy } from '../../errors';
import { instanceKey, type ModuleInfo } from '../../mocks/modules';
import { GIVEN_VALUES, WRAPPER_PARAMETERS } from '../../protocol';
import { applyEdits, insert } from '../../transform/emit/edits';
import type { Edit } from '../../transform/types';
import { layoutOf, markerOf } from '../../coverage/marker';
import { isDebugged } from '../copying/debugging';
import { createMemo } from './memo';
import type { Load, Surroundings, Variables } from './runner';

const UNREADABLE = 'the parser could not read it. Import it to see any syntax error, or mock it.';
const REPLACED_NOT_FOUND =
  "a name in 'replace' is not where it was, once the runner has transformed the file. Write it through the handle.";

/** The text before and after a module's own. */
export interface Frame {
  head: string;
  foot: string;
}

const BARE: Frame = { head: '', foot: '' };
const ASYNC_FUNCTION: Frame = { head: "'use strict';return(async()=>{", foot: '})()' };

function replacingEdits({ runner }: Load, info: ModuleInfo): Edit[] {
  if (!info.replaced) return [];
  const via = info.kind === 'module' ? 'import' : 'require';
  const { edits } = runner.describe(info.target, via, info.replaced);
  if (!edits) throw cannotCopy(info.target.id, REPLACED_NOT_FOUND);
  return edits;
}

/** A map can be most of a text, and V8 reads it for each copy. Only a debugger takes it from there. */
function withoutInlineMap(code: string): Edit[] {
  const start = code.lastIndexOf('\n//# sourceMappingURL=data:');
  const isLastLine =
    start >= 0 &&
    !code
      .slice(start + 1)
      .trimEnd()
      .includes('\n');
  return isLastLine && !isDebugged() ? [{ start, end: code.length, text: '' }] : [];
}

export function textOfCopy(load: Load, info: ModuleInfo, { head, foot }: Frame): string {
  if (info.kind === 'module' && !info.outline()) throw cannotCopy(info.target.id, UNREADABLE);

  // A first line for the shell is no syntax once something stands before it.
  const code = load.runner.codeOf(info).replace(/^#!/, '//');
  const edits = [insert(0, head), ...replacingEdits(load, info), ...withoutInlineMap(code)];
  const marker = markerOf({ ...layoutOf(edits, code.length), isRunnersCopy: true });
  return `${applyEdits(code, edits)}\n;${marker}${foot}`;
}

/** The doubles that shadow globals in one copy, and the values of `replace`. */
export function shadowsOf({ router }: Load, info: ModuleInfo): Variables {
  const given = info.replaced && { [GIVEN_VALUES]: router.replacements };
  return { ...router.globalsOf(info), ...given };
}

/** A second declaration of a name would be a syntax error, except for `var exports` and its like. */
export function withoutDeclared(variables: Variables, info: ModuleInfo): [string, unknown][] {
  const declared = info.outline()?.declared ?? [];
  const isKept = (name: string): boolean =>
    !declared.includes(name) || (info.kind === 'commonjs' && WRAPPER_PARAMETERS.includes(name));
  return Object.entries(variables).filter(([name]) => isKept(name));
}

interface Run extends Surroundings {
  /** Its `this`. */
  self?: unknown;
}

type Body = (...values: unknown[]) => unknown;

/** A runner reads each file once for a test file, so a function serves all of its copies there. */
const compiled = createMemo<Body>();

export const forgetCompiled = (): void => compiled.clear();

function compile(load: Load, info: ModuleInfo, names: string[], run: Run): Body {
  const frame = info.kind === 'module' ? ASYNC_FUNCTION : BARE;
  return compileFunction(textOfCopy(load, info, frame), names, {
    filename: load.runner.scriptNameOf(info),
    columnOffset: -frame.head.length,
    parsingContext: load.runner.context,
    importModuleDynamically: run.importModuleDynamically as never,
  }) as Body;
}

/** For CommonJS, and for an ES module that the runner has made a function's body. That gives a promise. */
export function runAsFunction(load: Load, info: ModuleInfo, run: Run): unknown {
  const variables = withoutDeclared({ ...run.variables, ...shadowsOf(load, info) }, info);
  const names = variables.map(([name]) => name);
  const values = variables.map(([, value]) => value);

  const make = (): Body => compile(load, info, names, run);
  // V8 takes the `import()` of a script once, so such a script serves one copy.
  const body = run.importModuleDynamically
    ? make()
    : compiled([instanceKey(info), info.replaced, names], make);
  return Reflect.apply(body, run.self, values);
}
