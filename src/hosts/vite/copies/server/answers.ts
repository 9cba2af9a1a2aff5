// Answers the questions of protocol.ts for one of Vitest's projects.
import type { Description } from '../../../../pipeline/for-copy';
import type { RunnersDescription } from '../../../vm/runner';
import type { Message, Questions } from '../protocol';
import { pipelineOf, type Pipeline } from './internals';
import { commonJsCodeOf, describeExternal } from './externals';
import type { Inputs } from './inputs';
import type { Answer } from './listen';
import { located, resolveToId } from './locate';
import { readingOwnEnv, withEarlyMeta } from './meta';

export interface Plugin {
  inputs: Inputs;
  /** As `Definition` does, by Vite's id. */
  describe(
    id: string,
    code: string,
    replacing?: { names: string[]; laterText: string },
  ): Description;
}

type Answers = {
  [Kind in keyof Questions]: (
    pipeline: Pipeline,
    question: Parameters<Questions[Kind]>[0],
  ) => Promise<ReturnType<Questions[Kind]>>;
};

/** Has the test run again when the module, or anything below it, is edited. */
function linkToTest({ graph }: Pipeline, id: string, testFile: string): void {
  const test = graph.getModuleById(testFile);
  if (test && id !== testFile) graph.getModuleById(id)?.importers.add(test);
}

const fileOf = (id: string): string => id.split('?')[0];

export function createAnswers(
  project: { vite: { config: { root: string } } },
  plugin: Plugin,
): Answer {
  const { root } = project.vite.config;

  async function inputOf(pipeline: Pipeline, id: string): Promise<string> {
    const find = (): string | undefined => plugin.inputs.get(id, pipeline.isSsr);
    if (find() === undefined) await pipeline.runPlugins(id);
    return find() ?? '';
  }

  async function describe(
    pipeline: Pipeline,
    id: string,
    names: string[] | undefined,
  ): Promise<RunnersDescription> {
    const laterText = await pipeline.fetch(located(id, root));
    if (laterText === undefined) return describeExternal(fileOf(id));

    const code = await inputOf(pipeline, id);
    const described = plugin.describe(id, code, names && { names, laterText });
    const description = withEarlyMeta(described, fileOf(id), code);
    return { ...description, kind: description.outline?.format ?? 'module' };
  }

  const answers: Answers = {
    async resolve(pipeline, { specifier, importer }) {
      const id = await resolveToId(pipeline, specifier, importer);
      return id === undefined ? null : located(id, root);
    },

    async describe(pipeline, { id, replaced, testFile }) {
      try {
        return await describe(pipeline, id, replaced);
      } finally {
        // Mending a file that does not compile must run the test again, too.
        linkToTest(pipeline, id, testFile);
      }
    },

    async code(pipeline, { id }) {
      const module = located(id, root);
      const fetched = await pipeline.fetch(module);
      return readingOwnEnv(
        fetched ?? commonJsCodeOf(fileOf(id)) ?? (await pipeline.inline(module)),
      );
    },
  };

  return async ([kind, question]: Message) =>
    answers[kind](pipelineOf(project, question), question as never);
}
