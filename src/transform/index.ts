// The transform: source in, source out. It reads no file and keeps no state.
import { strayTag, unknownMark } from '../warnings';
import { findBindings, topLevelDeclarations, unwrittenBindings } from './bindings';
import { assignedConstants, makeWritable } from './constants';
import { applyEdits, inOrder, mapOfEdits } from './edits';
import { createEmitter, NOT_COUNTED } from './emitter';
import { exportNames } from './exports';
import type { Intrusion } from './intrusive';
import { lazyRequires } from './lazy-requires';
import { noMarks, readMarks } from './marks';
import { outlineOf } from './outline';
import { isStackOverflow, readTrees, TOO_DEEP, unreadable, type Trees } from './read';
import { createReport } from './report';
import { attachTags } from './tags';
import { createTail } from './tail';
import { freePrefix, literal } from './text';
import type { Binding, ListedBinding, Outline, TransformInput, TransformResult } from './types';
import { applyVisibility } from './visibility';

const NO_INTRUSION: Intrusion = { bindings: [], members: [], edits: [], declarations: '' };

const listed = ({
  name,
  kind,
  position,
  closedBy,
  publishAs,
  tagged,
}: ListedBinding): ListedBinding => ({
  name,
  kind,
  position,
  closedBy,
  publishAs,
  tagged,
});

function transformTrees(input: TransformInput, { origin, output, end }: Trees): TransformResult {
  const { ignoreMarks, prefix = '' } = input;
  const unmarked = ignoreMarks ? 'open' : (input.unmarked ?? 'open');
  const report = createReport((origin !== output && input.source?.file) || input.file, origin.text);
  const { warnings } = report;

  const marks = ignoreMarks ? noMarks() : readMarks(origin.text, origin.comments);
  if (marks.none) {
    return { skipped: "it is marked '@expropriate none'. Remove that mark.", warnings };
  }
  for (const { position, word } of marks.unknown)
    warnings.push(unknownMark(report.at(position), word));
  if (
    unmarked === 'none' &&
    !marks.all &&
    !marks.intrusive &&
    !marks.tags.some(({ opens }) => opens)
  ) {
    return { skipped: UNMARKED_NONE, warnings };
  }

  const intrusive = marks.intrusive || Boolean(input.intrusive);
  const { declared, names, bindings: topLevel } = findBindings(origin, output, intrusive);
  const tags = attachTags(marks.tags, names);
  const mayPublish = marks.all || unmarked === 'all' || tags.byName.size > 0;
  const realExports = new Set(
    mayPublish ? [...exportNames(output), ...(input.starExports ?? [])] : [],
  );
  const rules = { marks, tags: tags.byName, unmarked, prefix, realExports, format: output.format };
  applyVisibility(topLevel, rules, report);

  const emit = createEmitter(input, output, declared);
  const requires = lazyRequires(output);
  const file = input.id ?? input.file;
  const intrusion =
    intrusive || tags.inner.size > 0
      ? (require('./intrusive') as typeof import('./intrusive')).intrude({
          file,
          origin,
          output,
          intrusive,
          topLevel,
          requires,
          tags: tags.inner,
          emit,
          report,
        })
      : NO_INTRUSION;
  const linked = new Set(topLevel.map(({ name }) => name));
  const dropped = [...tags.byName].filter(([name]) => !linked.has(name)).map(([, tag]) => tag);
  for (const { position } of new Set([...tags.trailing, ...tags.inner.values(), ...dropped])) {
    warnings.push(strayTag(report.at(position)));
  }

  const bindings: Binding[] = [...topLevel, ...requires.keys(), ...intrusion.bindings];
  if (ignoreMarks && output.format === 'commonjs')
    bindings.push(...unwrittenBindings(declared, linked));
  const constEdits = makeWritable(bindings, assignedConstants(output, declared));
  const tail = createTail(input, output, declared, bindings, emit);
  const edits = [...constEdits, ...tail.edits, ...intrusion.edits];
  const moves = tail.edits.length + intrusion.edits.length > 0;
  const exposure = input.global
    ? `${NOT_COUNTED}${emit.registry}.expose(${literal(input.global)});`
    : '';
  const tailText = `\n;${intrusion.declarations}${tail.declarations}${NOT_COUNTED}${tail.registration};${exposure}`;
  const anchor =
    input.keepLength && !moves
      ? (require('./anchor') as typeof import('./anchor')).findAnchor(output, declared, tailText)
      : undefined;
  const all = inOrder([...edits, anchor?.edit ?? { start: end, end, text: tailText }]);

  return {
    code: applyEdits(input.code, all),
    edits: all,
    map: moves ? mapOfEdits(input.code, all) : undefined,
    anchor: anchor && { name: anchor.name, text: anchor.text },
    bindings: [...topLevel, ...intrusion.bindings, ...intrusion.members].map(listed),
    outline: outlineOf(output, declared, emit.prefix, edits, topLevel),
    warnings,
  };
}

const UNMARKED_NONE =
  'it has no marks, and the option unmarked is "none". Add \'// @expropriate\' above what the test needs.';

/** Appends accessors for a module's bindings, or says why the module must load as it is. */
export function transform(input: TransformInput): TransformResult {
  const trees = readTrees(input);
  if ('skipped' in trees) return trees;
  try {
    return transformTrees(input, trees);
  } catch (error) {
    if (isStackOverflow(error)) return unreadable(input, TOO_DEEP);
    throw error;
  }
}

/** The outline of a module that is not to be transformed, if it parses. */
export function readOutline(input: TransformInput): Outline | undefined {
  const trees = readTrees({ ...input, source: undefined });
  if ('skipped' in trees) return undefined;
  return outlineOf(trees.output, topLevelDeclarations(trees.output), freePrefix(input.code));
}

/** The globals that a module uses by their bare names, if it parses. */
export function readGlobals(input: TransformInput): string[] | undefined {
  const trees = readTrees(input);
  if ('skipped' in trees) return undefined;
  const { findOuterUses } = require('./intrusive/scopes') as typeof import('./intrusive/scopes');
  return [...findOuterUses(trees.output).globals.keys()];
}
