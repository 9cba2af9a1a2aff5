// The last phase: from an analysis to the edits, and the code that they make.
import type { Analysis } from '../analyse';
import { makeWritable } from './constants';
import { applyEdits, inOrder, mapOfEdits } from './edits';
import { factsOf, NOT_COUNTED } from './emitter';
import { isStar, outlineOf } from '../analyse/outline';
import type { Trees } from '../parse';
import { createTail } from './tail';
import { literal } from '../text';
import type { Edit, ListedBinding, Transformed, TransformInput } from '../types';
import { findAnchor } from './anchor';
import { defaultVariable } from './default-export';
import { replacementEdits } from './replacements';

/** Without the syntax nodes that a binding refers to. */
const listed = (each: ListedBinding): ListedBinding => ({
  name: each.name,
  kind: each.kind,
  position: each.position,
  closedBy: each.closedBy,
  publishAs: each.publishAs,
  tagged: each.tagged,
});

/** Insertions at one offset keep their order, so the inner edits close first and open last. */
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

export function generate(
  input: TransformInput,
  { origin, output, end }: Trees,
  analysis: Analysis,
): Transformed {
  const { declared, topLevel, bindings, intrusive, intrusion, emit, report } = analysis;
  const constEdits = makeWritable(bindings, output, declared);
  const main = defaultVariable(origin, output, declared, topLevel, intrusive, emit);
  const mainExport = bindings.find(({ kind, name }) => kind === 'export' && name === 'default');
  if (main && mainExport) {
    Object.assign(mainExport, { read: main.targets[0], targets: main.targets, hasSlot: true });
  }
  const replacing = replacementEdits(input.replace ?? [], bindings, output, emit);
  const tail = createTail(input, output, declared, bindings, emit);
  const moving = nested(
    [...replacing, ...(main?.moving ?? [])],
    [...tail.edits, ...intrusion.edits],
  );
  const inPlace = [
    ...constEdits.filter(
      ({ start }) => !replacing.some((each) => each.start === start && each.end > start),
    ),
    ...(main?.edits ?? []),
  ];

  const exposure = input.global
    ? `${NOT_COUNTED}${emit.registry}.expose(${literal(input.global)});`
    : '';
  // Jest's resolver knows the aliases of its moduleNameMapper.
  const resolver = output.format === 'commonjs' && !declared.has('require') ? ',require' : '';
  const runner = input.runner
    ? `${NOT_COUNTED}${emit.registry}.runsIn(${literal(input.runner)}${resolver});`
    : '';
  const text = `\n;${intrusion.declarations}${main?.declarations ?? ''}${tail.declarations}${NOT_COUNTED}${tail.registration};${exposure}${runner}`;
  const anchor =
    input.keepLength && moving.length === 0 ? findAnchor(output, declared, text) : undefined;
  const edits = inOrder([...inPlace, ...moving, anchor?.edit ?? { start: end, end, text }]);

  const needsOutline = input.wantsOutline || output.program.body.some(isStar);

  return {
    code: applyEdits(input.code, edits),
    edits,
    map: moving.length > 0 ? mapOfEdits(input.code, edits) : undefined,
    anchor: anchor && { name: anchor.name, text: anchor.text },
    bindings: [...topLevel, ...intrusion.bindings, ...intrusion.members].map(listed),
    format: output.format,
    outline: needsOutline
      ? {
          ...outlineOf(output, declared, emit.prefix, moving, topLevel),
          facts: input.replace && factsOf(bindings),
        }
      : undefined,
    warnings: report.warnings,
  };
}
