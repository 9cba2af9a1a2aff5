// The hooks load and transform an ES module once, and serve every copy of it from that text.
import { withStandIns } from '../../../copies/stand-ins';
import { unstubbed } from '../../../isolation';
import { readOutline } from '../../../pipeline/lazy-transform';
import { awaited, type Steps } from '../../../pipeline/steps';
import { hardened } from '../../../runtime/hardened';
import { once } from '../../../shared/once';
import type { Outline } from '../../../transform/types';
import { padded } from '../coverage/measuring';
import { describeFormat } from '../formats';
import type { NextLoad, NextResolve } from '../hooks/esm/chain';
import { asFileResolver, type ReadModule } from '../hooks/esm/reader';
import { CANNOT_STRIP, canStripTypes, stripTypes } from '../strip-types';
import { transformForNode, type Runnable } from '../transform';
import { withQuery } from '../urls';
import { variantOf, withoutGeneration, type DescribeQuestion, type Description } from './protocol';

export interface Originals {
  /** Loads a module without running it. If it is an ES module, it can be copied from then on. */
  describe(question: DescribeQuestion, load: NextLoad, resolve: NextResolve): Steps<Description>;
  /** The text of one copy of that variant, with `addition` after the tail. It may run under a test's stubs. */
  textOfCopy(variant: string, addition: string): string;
}

type CopyWriter = (addition: string) => string;

function copyWriter(url: string, runnable: Runnable, outline: Outline, typed: boolean): CopyWriter {
  const text = withStandIns(runnable.code, outline);
  const { code, ending } = typed ? stripTypes(text, url) : { code: text, ending: '' };
  // The shared instance has Node's own ending on top of its padding.
  const length = runnable.paddedLength + ending.length;

  // A copy takes the original's name, in stack traces and in coverage.
  const { ownName, uncountedName } = runnable;
  const name = uncountedName ?? (ownName ? withQuery(url, ownName) : url);
  const textWith: CopyWriter = (addition) =>
    padded(url, code + addition, length, `\n//# sourceURL=${name}`);

  // Node keeps the text of each copy for good, so those that add nothing share one.
  const plain = once(() => textWith(''));
  return (addition) => (addition === '' ? plain() : textWith(addition));
}

export function createOriginals(read: ReadModule): Originals {
  /** Most modules that are described are never copied, so each writer is made on first use. */
  const writers = hardened(new Map<string, () => CopyWriter>());

  function* describe(
    { url, format: resolvedFormat, importAttributes = {}, replace }: DescribeQuestion,
    load: NextLoad,
    nextResolve: NextResolve,
  ): Steps<Description> {
    const context = { format: resolvedFormat ?? undefined, importAttributes };
    const loaded = yield* awaited(load(url, context));
    const { format } = loaded;
    if (!format?.startsWith('module') || !url.startsWith('file:')) return { format, published: [] };

    const isTypeScript = format.endsWith('typescript');
    if (isTypeScript && !canStripTypes()) throw new Error(CANNOT_STRIP);

    const module = read(url, loaded);
    const forCopy = { ...module, replace, wantsOutline: true };
    const runnable = yield* transformForNode(forCopy, asFileResolver(nextResolve));
    const isReady = runnable.skipped === undefined;
    const outline = isReady
      ? runnable.outline()
      : readOutline({ file: module.file, code: module.code, ...describeFormat(format) });

    if (outline) {
      const typed = isTypeScript && !runnable.isStripped;
      const writer = once(() =>
        unstubbed(() => copyWriter(withoutGeneration(url), runnable, outline, typed)),
      );
      writers.set(variantOf(url, replace), writer);
    }
    const published = isReady ? runnable.published : [];
    return { format, outline, skipped: runnable.skipped, published };
  }

  function textOfCopy(variant: string, addition: string): string {
    const writer = writers.get(variant) as () => CopyWriter;
    return writer()(addition);
  }

  return { describe, textOfCopy };
}
