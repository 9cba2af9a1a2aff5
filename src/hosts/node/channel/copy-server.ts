// The hooks' side of protocol.ts. It answers the main thread's questions, and serves the modules
// that the main thread defines.
import type { LoadFnOutput, ResolveFnOutput, ResolveHookContext } from 'node:module';
import { startsWith } from '../../../shared/captured';
import { unstubbed, withBuiltins } from '../../../isolation';
import { awaited, type Steps } from '../../../pipeline/steps';
import type { NextLoad, NextResolve } from '../hooks/esm/chain';
import type { Progress } from '../hooks/esm/progress';
import type { ReadModule } from '../hooks/esm/reader';
import { createImportMocks, type ImportMocks } from './import-mocks';
import { createOriginals } from './originals';
import {
  decode,
  encode,
  READY,
  SENDER,
  type Definition,
  type Message,
  type Resolved,
  type ResolveQuestion,
} from './protocol';
import { createVirtualModules, resolvedAsOurs, type VirtualModules } from './virtual-modules';

export interface CopyServer {
  modules: VirtualModules;
  mocks: ImportMocks;
  /** Answers a message that came as a specifier. */
  answer(specifier: string, next: NextResolve): Steps<ResolveFnOutput>;
  /** For the direct line: answers by the chain that `READY` last came through. */
  reply(message: Message): Steps<unknown>;
  define(definition: Definition): void;
  /** This and `serve` may run under a test's stubs. */
  resolveReady(specifier: string, context: ResolveHookContext, next: NextResolve): ResolveFnOutput;
  /** It gives nothing for a URL that is not ours. */
  serve(url: string, next: NextLoad): LoadFnOutput | undefined;
}

export function createCopyServer(read: ReadModule, progress: Progress): CopyServer {
  const originals = createOriginals(read);
  const modules = createVirtualModules(originals);
  const mocks = createImportMocks(modules.add);
  // The rest of Node's two chains, kept from the last import of `READY`. Nothing needs them before it.
  let readyResolve: NextResolve;
  let readyLoad: NextLoad;

  function define({ forget, modules: added, started, renewed }: Definition): void {
    if (started) mocks.start(started);
    if (renewed) unstubbed(() => mocks.renew(renewed));
    for (const url of forget) modules.remove(url);
    for (const module of added) modules.add(module);
  }

  function* resolve(question: ResolveQuestion, next: NextResolve): Steps<Resolved> {
    const { specifier, parent, attributes } = question;
    const context = { parentURL: parent, importAttributes: attributes ?? {} };
    const { url, format, importAttributes = attributes } = yield* awaited(next(specifier, context));
    return { url: mocks.currentUrl(url), format, importAttributes };
  }

  function* respond([kind, question]: Message, next: NextResolve): Steps<unknown> {
    switch (kind) {
      case 'resolve':
        return yield* resolve(question, next);
      case 'describe':
        return yield* originals.describe(question, readyLoad, next);
      case 'define':
        define(question);
        return null;
      case 'end':
        return unstubbed(() => mocks.end(question));
      case 'seen':
        return progress.loaded();
    }
  }

  /** An error cannot travel in a URL, so it becomes a `Failure`. */
  function* respondOrFail(message: Message, next: NextResolve): Steps<unknown> {
    try {
      return yield* respond(message, next);
    } catch (error) {
      const { message: text, code } = error as NodeJS.ErrnoException;
      return { failure: { message: text, code } };
    }
  }

  return {
    modules,
    mocks,
    define,

    *answer(specifier, next) {
      const message = decode<Message>(specifier);
      const answer = yield* respondOrFail(message, next);

      const [kind, question] = message;
      if (kind === 'define' && question.resolveTo && answer === null) {
        return { url: question.resolveTo, format: 'module', shortCircuit: true };
      }
      return { url: encode(answer), shortCircuit: true };
    },

    reply: (message) => respondOrFail(message, readyResolve),

    resolveReady(specifier, context, next) {
      // Node merges every context of a chain into one, so each question starts from this again.
      const first = { ...context };
      readyResolve = (name, asked) => next(name, { ...first, ...asked });
      return resolvedAsOurs(specifier);
    },

    serve(url, next) {
      if (startsWith(url, READY)) {
        // This load is over before the next question comes, so its chain is free for them to use.
        readyLoad = next;
        return { format: 'module', source: SENDER, shortCircuit: true };
      }
      if (mocks.isNeeded()) withBuiltins(() => mocks.noteLoaded(url));
      return modules.sourceOf(url);
    },
  };
}
