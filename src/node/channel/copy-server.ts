// The hooks' side of `load`. It answers the main thread's questions, and serves
// the modules that the main thread defines.
import type { LoadFnOutput, ResolveFnOutput, ResolveHookContext } from 'node:module';
import { assertCanStripTypes, stripTypes, withStandIns } from './copy-text';
import { padded } from '../coverage/measuring';
import type { ModuleReader, NextLoad, NextResolve } from '../hooks/types';
import {
  decode,
  encode,
  READY,
  SCHEME,
  SENDER,
  variantOf,
  type Definition,
  type Description,
  type Questions,
  type Resolved,
  type VirtualModule,
} from './protocol';
import { describeFormat } from '../coverage/with-coverage';
import { once } from '../../once';
import { toPath, withQuery } from '../paths';
import { outlineOnly } from '../../pipeline/with-cache';
import { textOf } from '../hooks/source-text';
import { awaited, type Steps } from '../../pipeline/steps';
import { forwardingModule } from './generated-modules';
import { createImportMocks, type ImportMocks } from './import-mocks';

export interface CopyServer {
  answer(message: string, next: NextResolve): Steps<ResolveFnOutput>;
  define(definition: Definition): void;
  route(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined;
  mocks: ImportMocks;
  serve(url: string, next: NextLoad): LoadFnOutput | undefined;
}

type Message = { [K in keyof Questions]: [K, Parameters<Questions[K]>[0]] }[keyof Questions];

/** An ES module that is ready to be copied. It is made when the first copy is. */
type Original = () => { url: string; code: string; paddedLength: number; ending: string };

const generated = (url: string): ResolveFnOutput => ({
  url,
  format: 'module',
  importAttributes: {},
  shortCircuit: true,
});

export function createCopyServer(reader: ModuleReader): CopyServer {
  const originals = new Map<string, Original>();
  const virtuals = new Map<string, VirtualModule>();
  const mocks = createImportMocks((module) => virtuals.set(module.url, module));
  let forwarded = 0;
  let nextLoad: NextLoad | undefined;

  function* describe(
    { url, format: hint, importAttributes = {}, replace }: Resolved & { replace?: string[] },
    next: NextResolve,
  ): Steps<Description> {
    const loaded = yield* awaited(nextLoad!(url, { format: hint ?? undefined, importAttributes }));
    const { format } = loaded;
    if (!format?.startsWith('module') || !url.startsWith('file:')) return { format, published: [] };

    if (format.endsWith('typescript')) assertCanStripTypes();
    const runnable = yield* reader.read(url, loaded, next, replace);
    const { code, paddedLength, skipped } = runnable;
    const request = { file: toPath(url), code: textOf(loaded.source), ...describeFormat(format) };
    const outline = runnable.skipped === undefined ? runnable.outline() : outlineOnly(request);
    const name = runnable.ownName ? withQuery(url, runnable.ownName) : url;
    originals.set(
      variantOf(url, replace),
      once(() => {
        const text = withStandIns(code, outline!);
        const isTyped = format.endsWith('typescript') && !runnable.isStripped;
        const stripped = isTyped ? stripTypes(text, url) : { code: text, ending: '' };
        return {
          url,
          code: stripped.code,
          paddedLength: paddedLength + stripped.ending.length,
          ending: `\n//# sourceURL=${name}`,
        };
      }),
    );
    return {
      format,
      outline,
      skipped,
      published: runnable.skipped === undefined ? runnable.published : [],
    };
  }

  function define({ forget, modules, started, ended }: Definition): void {
    if (started) mocks.start(started);
    if (ended) mocks.end(ended.id, ended.holders);
    for (const url of forget) virtuals.delete(url);
    for (const module of modules) virtuals.set(module.url, module);
  }

  function* respond([kind, question]: Message, next: NextResolve): Steps<unknown> {
    switch (kind) {
      case 'resolve': {
        const context = { parentURL: question.parent, importAttributes: question.attributes ?? {} };
        const {
          url,
          format,
          importAttributes = question.attributes,
        } = yield* awaited(next(question.specifier, context));
        return { url: mocks.renamed(url), format, importAttributes };
      }
      case 'describe':
        return yield* describe(question, next);
      case 'define':
        define(question);
        return null;
      case 'seen':
        return [...reader.seen];
    }
  }

  return {
    define,
    mocks,

    *answer(message, next) {
      let answer: unknown;
      try {
        const question = decode<Message>(message);
        answer = yield* respond(question, next);
        const url = question[0] === 'define' ? question[1].resolveTo : undefined;
        if (url) return { url, format: 'module', shortCircuit: true };
      } catch (error) {
        const { message: text, code } = error as NodeJS.ErrnoException;
        answer = { failure: { message: text, code } };
      }
      return { url: encode(answer), shortCircuit: true };
    },

    route(specifier, { parentURL = '', importAttributes }) {
      // A generated module that has run is forgotten here, and Node still has it.
      if (virtuals.has(specifier) || specifier.startsWith(READY) || specifier.startsWith(SCHEME)) {
        return generated(specifier);
      }
      const { routes = {}, evaluatesImports } = virtuals.get(parentURL) ?? {};
      const route: Resolved | null | undefined = Reflect.getOwnPropertyDescriptor(
        routes,
        specifier,
      )?.value;
      if (route) return { ...route, shortCircuit: true };
      if (route === null || !evaluatesImports) return undefined;
      const url = `${SCHEME}import/${forwarded++}`;
      virtuals.set(url, { url, source: forwardingModule(parentURL, specifier, importAttributes) });
      return generated(url);
    },

    serve(url, next) {
      if (url.startsWith(READY)) {
        // This load is over before the next question comes, so its chain is free for them to use.
        nextLoad = next;
        return { format: 'module', source: SENDER, shortCircuit: true };
      }
      mocks.noteLoaded(url);
      const module = virtuals.get(url);
      if (!module) return undefined;
      if (module.copyOf === undefined) {
        return { format: 'module', source: module.source, shortCircuit: true };
      }
      const { url: original, code, paddedLength, ending } = originals.get(module.copyOf)!();
      return {
        format: 'module',
        source: padded(original, code + module.source, paddedLength, ending),
        shortCircuit: true,
      };
    },
  };
}
