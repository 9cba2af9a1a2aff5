// Makes the text of a copy from the runner's, and runs it under the file's own name. The runner's
// source maps then hold for it, since no line moves.
import { compileFunction } from 'node:vm';
import type { Variables } from '../../copies/commonjs';
import type { Load } from '../../copies/host';
import { layoutOf, markerOf } from '../../coverage/marker';
import { cannotCopy } from '../../errors';
import { instanceKey, type ModuleInfo } from '../../mocks/modules';
import { GIVEN_VALUES, WRAPPER_PARAMETERS } from '../../protocol';
import { applyEdits, insert } from '../../transform/emit/edits';
import type { Edit } from '../../transform/types';
import { createMemo } from './memo';
import type { Extras, VmRunner } from './runner';

const REPLACED_NOT_FOUND =
  "a name in 'replace' is not where it was, once the runner has transformed the file. Write it through the handle.";

/** The text before and after a module's own. */
export interface Frame {
  head: string;
  foot: string;
}

const BARE: Frame = { head: '', foot: '' };
const ASYNC_FUNCTION: Frame = { head: "'use strict';return(async()=>{", foot: '})()' };

function replacingEdits(runner: VmRunner, info: ModuleInfo): Edit[] {
  if (!info.replaced) return [];
  const { edits } = runner.describe(info.target, info.replaced);
  if (!edits) throw cannotCopy(info.target.id, REPLACED_NOT_FOUND);
  return edits;
}

/** Whether a debugger may be attached. A Node that is built without one has no such module. */
export const isDebugged = (): boolean =>
  process.features.inspector && process.getBuiltinModule('node:inspector').url() !== undefined;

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

export function textOfCopy(runner: VmRunner, info: ModuleInfo, { head, foot }: Frame): string {
  // A first line for the shell is no syntax once something stands before it.
  const code = runner.codeOf(info).replace(/^#!/, '//');
  const edits = [insert(0, head), ...replacingEdits(runner, info), ...withoutInlineMap(code)];
  const marker = markerOf({ ...layoutOf(edits, code.length), isRunnersCopy: true });
  return `${applyEdits(code, edits)}\n;${marker}${foot}`;
}

/** The variable in which a copy finds the values of the option `replace`. */
export const givenValuesOf = ({ router }: Load, info: ModuleInfo): Variables | undefined =>
  info.replaced && { [GIVEN_VALUES]: router.replacements };

/** A second declaration of a name would be a syntax error, except for `var exports` and its like. */
function withoutDeclared(variables: Variables, info: ModuleInfo): [string, unknown][] {
  const declared = info.outline()?.declared ?? [];
  const isKept = (name: string): boolean =>
    !declared.includes(name) || (info.kind === 'commonjs' && WRAPPER_PARAMETERS.includes(name));
  return Object.entries(variables).filter(([name]) => isKept(name));
}

interface Invocation extends Extras {
  /** Its `this`. */
  self?: unknown;
}

type Body = (...values: unknown[]) => unknown;

/** A runner reads each file once for a test file, so a function serves all of its copies there. */
const compiled = createMemo<Body>();

export const forgetCompiled = (): void => compiled.clear();

function compile(runner: VmRunner, info: ModuleInfo, names: string[], run: Invocation): Body {
  const frame = info.kind === 'module' ? ASYNC_FUNCTION : BARE;
  return compileFunction(textOfCopy(runner, info, frame), names, {
    filename: runner.scriptNameOf(info),
    columnOffset: -frame.head.length,
    parsingContext: runner.context,
    importModuleDynamically: run.importModuleDynamically as never,
  }) as Body;
}

/** For CommonJS, and for an ES module that the runner has made a function's body. That gives a promise. */
export function runAsFunction(runner: VmRunner, info: ModuleInfo, run: Invocation): unknown {
  const variables = withoutDeclared(run.variables, info);
  const names = variables.map(([name]) => name);
  const values = variables.map(([, value]) => value);

  const make = (): Body => compile(runner, info, names, run);
  // V8 takes the `import()` of a script once, so such a script serves one copy.
  const body = run.importModuleDynamically
    ? make()
    : compiled([instanceKey(info), info.replaced, names], make);
  return Reflect.apply(body, run.self, values);
}
