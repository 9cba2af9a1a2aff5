// The last phase: from an analysis to the edits, and the code that they make.
import type { Analysis } from '../analyse';
import { makeWritable } from './constants';
import { applyEdits, inOrder, mapOfEdits } from './edits';
import { NOT_COUNTED } from './emitter';
import { outlineOf } from '../analyse/outline';
import type { Trees } from '../parse';
import { createTail } from './tail';
import { literal } from '../text';
import type { ListedBinding, Transformed, TransformInput } from '../types';
import { findAnchor } from './anchor';

/** Without the syntax nodes that a binding refers to. */
const listed = (each: ListedBinding): ListedBinding => ({
  name: each.name,
  kind: each.kind,
  position: each.position,
  closedBy: each.closedBy,
  publishAs: each.publishAs,
  tagged: each.tagged,
});

export function generate(
  input: TransformInput,
  { output, end }: Trees,
  analysis: Analysis,
): Transformed {
  const { declared, topLevel, bindings, intrusion, emit, report } = analysis;
  const constEdits = makeWritable(bindings, output, declared);
  const tail = createTail(input, output, declared, bindings, emit);
  const moving = [...tail.edits, ...intrusion.edits];

  const exposure = input.global
    ? `${NOT_COUNTED}${emit.registry}.expose(${literal(input.global)});`
    : '';
  const text = `\n;${intrusion.declarations}${tail.declarations}${NOT_COUNTED}${tail.registration};${exposure}`;
  const anchor =
    input.keepLength && moving.length === 0 ? findAnchor(output, declared, text) : undefined;
  const edits = inOrder([...constEdits, ...moving, anchor?.edit ?? { start: end, end, text }]);

  return {
    code: applyEdits(input.code, edits),
    edits,
    map: moving.length > 0 ? mapOfEdits(input.code, edits) : undefined,
    anchor: anchor && { name: anchor.name, text: anchor.text },
    bindings: [...topLevel, ...intrusion.bindings, ...intrusion.members].map(listed),
    format: output.format,
    outline: outlineOf(output, declared, emit.prefix, moving, topLevel),
    warnings: report.warnings,
  };
}
