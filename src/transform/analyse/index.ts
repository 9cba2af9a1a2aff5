// The second phase, from trees to bindings: what the file declares, what its marks make of that, and what to warn of.
import { strayTag, unknownMark } from '../../warnings';
import { findBindings, unwrittenBindings } from './bindings';
import type { Declarations } from './declarations';
import { createEmitter, type Emitter } from '../emit/emitter';
import { everyExport, exportNames, otherExports } from './exports';
import { pinFoldedConstants } from './folded-constants';
import type { Intrusion, IntrusionContext } from '../intrusive/context';
import { intrusiveMode } from '../intrusive/load';
import { importCallBindings, lazyRequires } from './lazy-imports';
import { joinMarks, noMarks, readMarks, type Marks } from './marks';
import { once } from '../../shared/once';
import type { Trees } from '../parse';
import { withInstanceScript, type Parsed } from '../parse/parser';
import { createReport, refusePinned, type Report } from './problems';
import { attachTags, pastStrykerHelpers, type AttachedTags } from './tags';
import type { Binding, Skipped, TransformInput, Unmarked } from '../types';
import { applyVisibility } from './visibility';
import { unwrapRunes } from './runes';
import { unlockImports } from './unlock-imports';
import { refuseInlinedConstants } from './svelte-constants';
import { guardUnreadSource } from './unread-source';
import { noteUses } from './uses';

export interface Analysis {
  /** What the running code declares at its top level. */
  declared: Declarations;
  topLevel: Binding[];
  /** Everything that gets a slot, `topLevel` first. */
  bindings: Binding[];
  intrusive: boolean;
  intrusion: Intrusion;
  /** Its importers may get a namespace that it does not know. */
  isKnownByTrial: boolean;
  emit: Emitter;
  report: Report;
  skipped?: undefined;
}

function whyUntouched(marks: Marks, unmarked: Unmarked): string | undefined {
  if (marks.none) return "it is marked '@expropriate none'. Remove that mark.";
  const optsIn = marks.all || marks.intrusive || marks.tags.some(({ opens }) => opens);
  if (optsIn || unmarked !== 'none') return undefined;
  return `it has no marks, and the option unmarked is "none". Add '// @expropriate' above what the test needs.`;
}

function intrude(context: IntrusionContext): Intrusion {
  if (!context.intrusive && !context.rewritesImports && context.tags.size === 0) {
    return { bindings: [], members: [], edits: [], declarations: '' };
  }
  return intrusiveMode().intrude(context);
}

/** A tag is stray if it found no declaration, or one that the compiler dropped. */
function reportStrayTags(
  { byName, inner, trailing }: AttachedTags,
  matched: Set<string>,
  report: Report,
): void {
  const dropped = [...byName].filter(([name]) => !matched.has(name)).map(([, tag]) => tag);
  for (const { position } of new Set([...trailing, ...inner.values(), ...dropped])) {
    report.warnings.push(strayTag(report.at(position)));
  }
}

function marksOfScript({ text, comments, program }: Parsed): Marks {
  const marks = readMarks(text, comments);
  return { ...marks, tags: marks.tags.map((tag) => pastStrykerHelpers(tag, program.body)) };
}

/** Reads the file's marks, and warns of those that can have no effect. */
function marksOf(origin: Parsed, report: Report): Marks {
  const scripts = withInstanceScript(origin);
  const marks = joinMarks(scripts.map(marksOfScript));
  for (const { position, word } of marks.unknown) {
    report.warnings.push(unknownMark(report.at(position), word));
  }
  return marks;
}

export function analyse(input: TransformInput, trees: Trees): Analysis | Skipped {
  const { origin, output } = trees;
  const { ignoreMarks, prefix = '', starExports = [] } = input;
  const writtenFile = origin === output ? undefined : input.source?.file;
  const report = createReport(writtenFile ?? input.file, origin.text);

  // What the marks and the options ask for.
  const marks = ignoreMarks ? noMarks() : marksOf(origin, report);
  const unmarked = ignoreMarks ? 'open' : (input.unmarked ?? 'open');
  const skipped = whyUntouched(marks, unmarked);
  if (skipped) return { skipped, warnings: report.warnings };
  const intrusive = marks.intrusive || Boolean(input.intrusive);

  // The top-level bindings, and which of them are open or published.
  const isInPlugin = input.runtime !== undefined;
  const found = findBindings(trees, { intrusive, isCompiledLater: isInPlugin });
  const { declared, names, bindings: topLevel } = found;
  unwrapRunes(topLevel, declared);
  const tags = attachTags(marks.tags, names);
  const realExports = once(() => new Set([...exportNames(output), ...starExports]));
  const rules = { marks, tags: tags.byName, unmarked, prefix, realExports, format: output.format };
  applyVisibility(topLevel, rules, report);
  noteUses(topLevel, trees);

  // What a write could not do in full.
  const notes = guardUnreadSource(input, trees, [...topLevel, ...found.exports], found.inDoubt);
  refusePinned(topLevel, input.pinned);
  if (input.foldsConstants) pinFoldedConstants(topLevel, output, declared);

  // What can be reached only by rewriting the body.
  const emit = createEmitter(input, output, declared);
  const requires = lazyRequires(output);
  const hoisting = intrusive ? undefined : input.unlocksImports;
  const rewritesImports = unlockImports(hoisting, output, topLevel, requires);
  const intrusion = intrude({
    file: input.id ?? input.file,
    origin,
    output,
    intrusive,
    rewritesImports,
    readsInline: Boolean(input.readsInline),
    isBundled: Boolean(input.isBundled),
    pinned: [...(input.pinned?.keys() ?? [])],
    declared,
    topLevel,
    requires,
    tags: tags.inner,
    emit,
    report,
  });
  noteUses(intrusion.bindings, trees);
  refuseInlinedConstants(input, trees, declared, [...topLevel, ...intrusion.bindings]);
  const matched = new Set(topLevel.map(({ name }) => name));
  reportStrayTags(tags, matched, report);

  const opensWrapper = ignoreMarks && output.format === 'commonjs';
  const unwritten = opensWrapper ? unwrittenBindings(declared, matched) : [];
  const isKnownByTrial = output.format === 'module' && isInPlugin && !input.namespace;
  const exported = isKnownByTrial ? everyExport(origin, output) : otherExports(origin);
  const listedAlready = new Set(found.exports.map(({ name }) => name));
  const bindings = [
    ...topLevel,
    ...requires.keys(),
    ...importCallBindings(output),
    ...intrusion.bindings,
    ...unwritten,
    ...found.exports,
    ...exported.filter(({ name }) => !listedAlready.has(name)),
    ...notes,
  ];
  return { declared, topLevel, bindings, intrusive, intrusion, isKnownByTrial, emit, report };
}
