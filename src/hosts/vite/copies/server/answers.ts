// Answers the questions of protocol.ts for one of Vitest's projects.
import { readTextOrEmpty } from '../../../../config/files';
import type { Description } from '../../../../pipeline/for-copy';
import type { Loose } from '../../../../types';
import {
  ID_PREFIX,
  NULL_BYTE,
  urlOfId,
  type Described,
  type Message,
  type Question,
  type Questions,
  type Reply,
} from '../protocol';
import { describeExternal } from './externals';
import type { Inputs } from './inputs';
import { pipelineOf, placeOfError, type Pipeline } from './internals';
import { readingOwnEnv, withEarlyMeta } from './meta';
import { withoutQuery } from '../../../bundlers/queries';

export interface Plugin {
  inputs: Inputs;
  /** As `Definition` does, by Vite's id. */
  describe(
    id: string,
    code: string,
    replacing?: { names: string[]; laterText: string },
  ): Description;
}

export type Answer = (message: Message) => Promise<Reply[]>;

type Answers = {
  [Kind in keyof Questions]: (
    ...question: Parameters<Questions[Kind]>
  ) => Promise<ReturnType<Questions[Kind]>>;
};

function failureOf(error: NodeJS.ErrnoException): Reply {
  const { id, loc, frame } = placeOfError(error);
  const place = id && `File: ${id}${loc ? `:${loc.line}:${loc.column}` : ''}`;
  const message = [error.message, place, frame].filter(Boolean).join('\n');
  return { failure: { message, code: error.code } };
}

/** For a page, Vite marks each import of what is not JavaScript. That makes no other module. */
const withoutImportMark = (url: string): string =>
  url.replace(/([?&])import=?(?:&|$)/, '$1').replace(/[?&]$/, '');

function answersIn(pipeline: Pipeline, plugin: Plugin, root: string, testFile: string): Answers {
  const fetch = (id: string): Promise<string | undefined> => pipeline.fetch(id, urlOfId(id, root));

  async function resolve(specifier: string, importer: string): Promise<string | null> {
    if (specifier.startsWith(ID_PREFIX)) {
      return specifier.slice(ID_PREFIX.length).replace(NULL_BYTE, '\0');
    }
    return (await pipeline.resolveId(withoutImportMark(specifier), importer))?.id ?? null;
  }

  /** These spare the worker a question for each import. One that fails is left for it to ask. */
  async function resolveImports(
    { outline }: Description,
    id: string,
  ): Promise<Described['resolved']> {
    const { imports = [], dynamicImports = [] } = outline ?? {};
    const specifiers = new Set([...imports.map(({ from }) => from), ...dynamicImports]);
    const settled = await Promise.allSettled(
      [...specifiers].map(async (each): Promise<[string, string | null]> => [
        each,
        await resolve(each, id),
      ]),
    );
    return settled.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
  }

  async function inputOf(id: string): Promise<string> {
    const find = (): string | undefined => plugin.inputs.get(id, pipeline.isSsr);
    if (find() === undefined) await pipeline.runPlugins(id);
    return find() ?? '';
  }

  async function describe(id: string, names?: string[]): Promise<Described> {
    const laterText = await fetch(id);
    if (laterText === undefined) return describeExternal(withoutQuery(id));

    const input = await inputOf(id);
    const described = plugin.describe(id, input, names ? { names, laterText } : undefined);
    const description = withEarlyMeta(described, withoutQuery(id), input);
    const kind = description.outline?.format ?? 'module';
    const code = kind === 'commonjs' ? readingOwnEnv(laterText) : undefined;
    return { ...description, kind, code, resolved: await resolveImports(description, id) };
  }

  /** Has the test run again when the module, or anything below it, is edited. */
  function linkToTest(id: string): void {
    const test = pipeline.graph.getModuleById(testFile);
    if (test && id !== testFile) pipeline.graph.getModuleById(id)?.importers.add(test);
  }

  async function code(id: string): Promise<string> {
    const fetched = await fetch(id);
    // No plugin sees what Vitest leaves to Node.
    if (fetched === undefined) {
      return pipeline.asFunctionBody(readTextOrEmpty(withoutQuery(id)), id);
    }
    return readingOwnEnv(fetched);
  }

  return {
    resolve,
    // Mending a file that does not compile must run the test again, too.
    describe: (id, names) => describe(id, names).finally(() => linkToTest(id)),
    code,
  };
}

/** `runner` is Vitest's name and version. */
export function answersFor(project: Loose, runner: string, plugin: Plugin): Answer {
  async function replyTo([kind, ...args]: Question, message: Message): Promise<Reply> {
    const pipeline = pipelineOf(project, runner, message);
    const answers = answersIn(pipeline, plugin, project.vite.config.root, message.testFile);
    return { answer: await Reflect.apply(answers[kind], undefined, args) };
  }

  return (message) =>
    Promise.all(message.questions.map((each) => replyTo(each, message).catch(failureOf)));
}
