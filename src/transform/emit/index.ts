// The last phase: from an analysis to the edits, and the code that they make.
import type { Analysis } from '../analyse';
import { bodyEndOf } from '../analyse/body-end';
import { outlineOf } from '../analyse/outline';
import { isStar } from '../analyse/exports';
import { literal } from '../literals';
import type { Trees } from '../parse';
import { isModuleSyntax, type Parsed } from '../parse/parser';
import type { Binding, Edit, ListedBinding, Outline, Transformed, TransformInput } from '../types';
import { findAnchor } from './anchor';
import { makeWritable } from './constants';
import { defaultVariable } from './default-export';
import { applyEdits, inOrder, mapOfEdits } from './edits';
import { factsOf, NOT_COUNTED } from './emitter';
import { laterReplacementEdits } from './later-replacements';
import { replacementEdits } from './replacements';
import { createTail } from './tail';

/** Without the syntax nodes that a binding refers to. */
const listed = (each: ListedBinding): ListedBinding => ({
  name: each.name,
  kind: each.kind,
  position: each.position,
  closedBy: each.closedBy,
  publishAs: each.publishAs,
  tagged: each.tagged,
});

/** Insertions at one offset keep their order. Inner ones open last and close first: `(outer (inner x))`. */
function nested(outer: Edit[], inner: Edit[]): Edit[] {
  const closes = ({ text }: Edit): boolean => /^[)}]/.test(text);
  const opens = (edit: Edit): boolean => !closes(edit);
  return [
    ...inner.filter(closes),
    ...outer.filter(closes),
    ...outer.filter(opens),
    ...inner.filter(opens),
  ];
}

/**
 * A runner's reporter of V8's figures counts every function on a line that leads to the source. So
 * there, each function of ours gets a line of its own. The runner's stack traces follow the map.
 */
function onOwnLineIfFunction(edit: Edit): Edit {
  return edit.addsFunction ? { ...edit, text: `\n${edit.text}\n` } : edit;
}

/** The option `replace` may rewrite a `const` keyword too, and its edit wins. */
function withoutOverwritten(edits: Edit[], winners: Edit[]): Edit[] {
  const isOverwritten = ({ start }: Edit): boolean =>
    winners.some((winner) => winner.start === start && winner.end > start);
  return edits.filter((edit) => !isOverwritten(edit));
}

/** Points the export `default` at the variable that it has been given. */
function giveSlotToDefault(bindings: Binding[], targets: string[]): void {
  const exported = bindings.find(({ kind, name }) => kind === 'export' && name === 'default');
  if (exported) Object.assign(exported, { read: targets[0], targets, hasSlot: true });
}

/** What the tail does for its host, after it has registered the module. */
function hostCalls(input: TransformInput, { emit }: Analysis): string {
  let calls = '';
  if (input.global) calls += `${NOT_COUNTED}${emit.registry}.expose(${literal(input.global)});`;
  if (input.runner) calls += `${NOT_COUNTED}${emit.registry}.runsIn(${literal(input.runner)});`;
  return calls;
}

function outlineIfNeeded(
  input: TransformInput,
  output: Parsed,
  { declared, topLevel, bindings, emit }: Analysis,
  moving: Edit[],
): Outline | undefined {
  if (!input.wantsOutline && !output.program.body.some(isStar)) return undefined;
  const outline = outlineOf(output, declared, emit.prefix, moving, topLevel);
  return { ...outline, facts: input.replace && factsOf(bindings) };
}

export function generate(input: TransformInput, trees: Trees, analysis: Analysis): Transformed {
  const { output, end } = trees;
  const { declared, topLevel, bindings, intrusion, emit, report } = analysis;

  // These steps also settle how each binding is written, so the tail comes after them.
  const constEdits = makeWritable(bindings, output, declared);
  const main = defaultVariable(input, trees, analysis);
  if (main?.targets.length) giveSlotToDefault(bindings, main.targets);
  const { replace = [], laterText } = input;
  const replacing = laterText ? [] : replacementEdits(replace, bindings, output, emit);
  const runtime = staysScript(input, output, analysis) ? undefined : input.runtime;
  const tail = createTail({ ...input, runtime }, output, declared, bindings, emit);

  // Edits in place keep every offset. The others move characters, and then there must be a source map.
  const inPlace = [...withoutOverwritten(constEdits, replacing), ...(main?.edits ?? [])];
  const outerMoving = [...replacing, ...(main?.moving ?? [])];
  const ordered = nested(outerMoving, [...tail.edits, ...intrusion.edits]);
  // No reporter counts a function that `eval` makes, so that needs no line of its own.
  const usesOwnLines = input.runner !== undefined && !input.useEval;
  const moving = usesOwnLines ? ordered.map(onOwnLineIfFunction) : ordered;
  const hasMoved = moving.length > 0;

  const declarations = intrusion.declarations + (main?.declarations ?? '') + tail.declarations;
  const calls = `${NOT_COUNTED}${tail.registration};${hostCalls(input, analysis)}`;
  const text = `\n;${declarations}${safeInScript(calls, input, output, analysis)}`;
  const anchor = input.keepLength && !hasMoved ? findAnchor(output, declared, text) : undefined;
  const tailEdit = anchor?.edit ?? { start: end, end, text };
  const edits = inOrder([...inPlace, ...moving, tailEdit]);

  return {
    code: applyEdits(input.code, edits),
    edits,
    apart: tail.apart,
    laterEdits: laterText ? laterReplacementEdits(replace, bindings, output, laterText) : undefined,
    map: hasMoved ? mapOfEdits(input.code, edits) : undefined,
    anchor: anchor && { name: anchor.name, text: anchor.text },
    bodyEnd: bodyEndOf(output),
    bindings: [...topLevel, ...intrusion.bindings, ...intrusion.members].map(listed),
    format: output.format,
    outline: outlineIfNeeded(input, output, analysis, moving),
    lacksParser: trees.whyUnread !== undefined || output.component?.isGuessed,
    warnings: report.warnings,
  };
}

/** Whether a file that we take for an ES module must still be valid in a classic `<script>`. */
function staysScript(input: TransformInput, output: Parsed, analysis: Analysis): boolean {
  if (!input.mayBeClassic || output.format !== 'module') return false;
  const isPublishing = analysis.bindings.some(({ publishAs }) => publishAs !== undefined);
  const asksForMore = isPublishing || analysis.intrusion.edits.length > 0;
  return !asksForMore && !output.program.body.some(isModuleSyntax);
}

/** The tail's calls, made safe for a plain script, which has no `require` and may hold no `import`. */
function safeInScript(
  calls: string,
  input: TransformInput,
  output: Parsed,
  analysis: Analysis,
): string {
  if (input.runtime && staysScript(input, output, analysis)) {
    return `${NOT_COUNTED}import(${literal(input.runtime.module)}).then(()=>{${calls}});`;
  }
  // A UMD file names `module` and `require`, and yet runs where there are none. `typeof` cannot tell,
  // since a bundler may replace each call of `require` and leave the name undefined.
  if (input.mayLackRequire && output.format === 'commonjs') {
    return `${NOT_COUNTED}try{${calls}}catch{}`;
  }
  return calls;
}
