// The hooks' side of `load`. It decides nothing: it answers the main thread's questions, and serves
// the modules that the main thread defines.
import type { LoadFnOutput, ResolveFnOutput } from 'node:module';
import { stripTypes, withStandIns } from './copy-text';
import { padded } from '../coverage/measuring';
import type { ModuleReader, NextLoad, NextResolve } from '../hooks/types';
import {
  decode,
  encode,
  READY,
  type Definition,
  type Description,
  type Questions,
  type Resolved,
  type VirtualModule,
} from './protocol';
import { describeFormat } from '../coverage/with-coverage';
import { once } from '../../once';
import { toPath } from '../paths';
import { outlineOnly } from '../../pipeline/with-cache';
import { textOf } from '../hooks/source-text';
import { awaited, type Steps } from '../../pipeline/steps';

export interface CopyServer {
  answer(message: string, next: NextResolve): Steps<ResolveFnOutput>;
  define(definition: Definition): void;
  route(specifier: string, parentURL: string | undefined): ResolveFnOutput | undefined;
  serve(url: string, next: NextLoad): LoadFnOutput | undefined;
}

type Message = { [K in keyof Questions]: [K, Parameters<Questions[K]>[0]] }[keyof Questions];

/** An ES module that is ready to be copied. It is made when the first copy is. */
type Original = () => { code: string; paddedLength: number; ending: string };

export function createCopyServer(reader: ModuleReader): CopyServer {
  const originals = new Map<string, Original>();
  const virtuals = new Map<string, VirtualModule>();
  let nextLoad: NextLoad | undefined;

  function* describe({ url, format: hint }: Resolved, next: NextResolve): Steps<Description> {
    const loaded = yield* awaited(
      nextLoad!(url, { format: hint ?? undefined, importAttributes: {} }),
    );
    const { format } = loaded;
    if (!format?.startsWith('module') || !url.startsWith('file:')) return { format, published: [] };

    const runnable = yield* reader.read(url, loaded, next);
    const { code, paddedLength, skipped } = runnable;
    const request = { file: toPath(url), code: textOf(loaded.source), ...describeFormat(format) };
    const outline = runnable.skipped === undefined ? runnable.outline() : outlineOnly(request);
    originals.set(
      url,
      once(() => {
        const text = withStandIns(code, outline!);
        if (!format.endsWith('typescript')) {
          return { code: text, paddedLength, ending: `\n//# sourceURL=${url}` };
        }
        const stripped = stripTypes(text, url);
        return {
          code: stripped.code,
          paddedLength: paddedLength + stripped.ending.length,
          ending: `\n//# sourceURL=${url}`,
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

  function define({ forget, modules }: Definition): void {
    for (const url of forget) virtuals.delete(url);
    for (const module of modules) virtuals.set(module.url, module);
  }

  function* respond([kind, question]: Message, next: NextResolve): Steps<unknown> {
    switch (kind) {
      case 'resolve': {
        const context = { parentURL: question.parent, importAttributes: {} };
        const { url, format } = yield* awaited(next(question.specifier, context));
        return { url, format };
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

    route(specifier, parentURL = '') {
      const { routes } = virtuals.get(parentURL) ?? {};
      const route = routes && Reflect.getOwnPropertyDescriptor(routes, specifier)?.value;
      if (route) return { ...(route as Resolved), shortCircuit: true };
      const isOurs = virtuals.has(specifier) || specifier.startsWith(READY);
      return isOurs ? { url: specifier, format: 'module', shortCircuit: true } : undefined;
    },

    serve(url, next) {
      if (url.startsWith(READY)) {
        // This load is over before the next question comes, so its chain is free for them to use.
        nextLoad = next;
        return { format: 'module', source: '', shortCircuit: true };
      }
      const module = virtuals.get(url);
      if (!module) return undefined;
      if (module.copyOf === undefined) {
        return { format: 'module', source: module.source, shortCircuit: true };
      }
      const { code, paddedLength, ending } = originals.get(module.copyOf)!();
      return {
        format: 'module',
        source: padded(module.copyOf, code + module.source, paddedLength, ending),
        shortCircuit: true,
      };
    },
  };
}
