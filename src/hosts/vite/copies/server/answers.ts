// Answers the questions of protocol.ts for one of Vitest's projects.
import { readOutline } from '../../../../pipeline/analyse-only';
import type { Description } from '../../../../pipeline/for-copy';
import type { RunnersDescription } from '../../../copying/types';
import type { Message, Questions } from '../protocol';
import { pipelineOf, type Pipeline } from './capabilities';
import { commonJsCodeOf, describeExternal } from './externals';
import type { Inputs } from './inputs';
import type { Answer } from './listen';
import { located, resolveToId } from './locate';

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

/** Vitest may write this for `import.meta` before any plugin of the project's sees the file. */
const EARLY_META = '__vite_ssr_import_meta__';

function withEarlyMeta(description: Description, file: string, code: string): Description {
  if (!description.outline || !code.includes(EARLY_META)) return description;
  const written = readOutline({ file, code: code.replaceAll(EARLY_META, 'import.meta') });
  const { importMetas = [], metaNames } = written ?? {};
  return { ...description, outline: { ...description.outline, importMetas, metaNames } };
}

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
      return (
        (await pipeline.fetch(module)) ?? commonJsCodeOf(fileOf(id)) ?? pipeline.inline(module)
      );
    },
  };

  return async ([kind, question]: Message) => {
    const { environment } = question as { environment: string };
    return answers[kind](pipelineOf(project, environment), question as never);
  };
}
