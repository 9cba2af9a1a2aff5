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
  type Message,
  type Resolved,
  type VirtualModule,
} from './protocol';
import { describeFormat } from '../coverage/with-coverage';
import { hardened } from '../../runtime/hardened';
import { hasOwn } from '../../runtime/intrinsics';
import { once } from '../../once';
import { toPath, withQuery } from '../paths';
import { unstubbed } from '../../pipeline/isolation';
import { outlineOnly } from '../../pipeline/with-cache';
import { textOf } from '../hooks/source-text';
import { awaited, type Steps } from '../../pipeline/steps';
import { forwardingModule } from './generated-modules';
import { createImportMocks, type ImportMocks } from './import-mocks';

export interface CopyServer {
  /** Gives the answer, or a `Failure`. */
  reply(message: Message, next: NextResolve): Steps<unknown>;
  /** The same, for a message that came as a specifier. */
  answer(specifier: string, next: NextResolve): Steps<ResolveFnOutput>;
  /** For hooks on the caller's thread. It also makes the texts that `knownSource` gives. */
  define(definition: Definition): void;
  knownSource(url: string): LoadFnOutput | undefined;
  route(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined;
  /** The part of `route` that needs no built-in that a test can stub. */
  knownRoute(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined;
  isVirtual(url: string | undefined): boolean;
  mocks: ImportMocks;
  serve(url: string, next: NextLoad): LoadFnOutput | undefined;
}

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
  const virtuals = hardened(new Map<string, VirtualModule>());
  const sources = hardened(new WeakMap<VirtualModule, LoadFnOutput>());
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
    const runnable = yield* reader.read(url, loaded, next, { replace });
    const { code, paddedLength, skipped } = runnable;
    const request = { file: toPath(url), code: textOf(loaded.source), ...describeFormat(format) };
    const outline = runnable.skipped === undefined ? runnable.outline() : outlineOnly(request);
    const name = runnable.ownName ? withQuery(url, runnable.ownName) : url;
    originals.set(
      variantOf(url, replace),
      once(() =>
        unstubbed(() => {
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
      ),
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
    if (ended) unstubbed(() => mocks.end(ended.id, ended.holders));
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

  function* reply(message: Message, next: NextResolve): Steps<unknown> {
    try {
      return yield* respond(message, next);
    } catch (error) {
      const { message: text, code } = error as NodeJS.ErrnoException;
      return { failure: { message: text, code } };
    }
  }

  function sourceOf({ copyOf, source }: VirtualModule): LoadFnOutput {
    if (copyOf === undefined) return { format: 'module', source, shortCircuit: true };
    const { url, code, paddedLength, ending } = originals.get(copyOf)!();
    return {
      format: 'module',
      source: padded(url, code + source, paddedLength, ending),
      shortCircuit: true,
    };
  }

  function knownRoute(
    specifier: string,
    { parentURL = '' }: ResolveHookContext,
  ): ResolveFnOutput | undefined {
    if (virtuals.has(specifier)) return generated(specifier);
    const routes = virtuals.get(parentURL)?.routes;
    const route = routes && hasOwn(routes, specifier) ? routes[specifier] : undefined;
    return route ? { ...route, shortCircuit: true } : undefined;
  }

  return {
    define(definition) {
      define(definition);
      for (const module of definition.modules) sources.set(module, sourceOf(module));
    },
    knownSource: (url) => (mocks.isNeeded() ? undefined : sources.get(virtuals.get(url)!)),
    mocks,
    knownRoute,
    isVirtual: (url = '') => virtuals.has(url),

    reply,

    *answer(specifier, next) {
      const message = decode<Message>(specifier);
      const answer = yield* reply(message, next);
      const url = message[0] === 'define' && answer === null ? message[1].resolveTo : undefined;
      return url
        ? { url, format: 'module', shortCircuit: true }
        : { url: encode(answer), shortCircuit: true };
    },

    route(specifier, context) {
      const { parentURL = '', importAttributes } = context;
      // A generated module that has run is forgotten here, and Node still has it.
      if (specifier.startsWith(READY) || specifier.startsWith(SCHEME)) return generated(specifier);
      const known = knownRoute(specifier, context);
      if (known) return known;
      const { routes = {}, evaluatesImports } = virtuals.get(parentURL) ?? {};
      if (!evaluatesImports || hasOwn(routes, specifier)) return undefined;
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
      return module && (sources.get(module) ?? sourceOf(module));
    },
  };
}
