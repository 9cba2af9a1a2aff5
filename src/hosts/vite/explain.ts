// Explains a failed run: a test file takes a private name that is not published, or the plugin is in the
// root's config alone, where it does nothing for Vitest's projects.
import { warn } from '../../config/log';
import type { Project } from '../../pipeline/project';
import { runAsync } from '../../pipeline/steps';
import { once } from '../../shared/once';
import { noPlugin } from '../../warnings';

interface VitestProject {
  vite: {
    pluginContainer: {
      resolveId(specifier: string, importer: string): Promise<{ id: string } | null>;
    };
  };
}

interface Failure {
  message?: string;
}

interface TestModule {
  moduleId: string;
  project: VitestProject;
  state(): string;
  errors(): Failure[];
  children: { allTests(state: 'failed'): Iterable<{ result(): { errors?: Failure[] } }> };
}

export interface ExplainContext {
  vitest: { config: { reporters: unknown[] } };
  project: VitestProject;
}

export const FIX_FOR_PROJECTS =
  "Vitest does not hand the root's plugins to its projects. Add plugins: [expropriate()] to this project's config, or extends: true to an inline one.";

/** The options of each of Vitest's projects that has the plugin. */
const optionsByProject = new WeakMap<VitestProject, () => Project>();
const withReporter = new WeakSet<object>();

function messagesOf(module: TestModule): string[] {
  const tests = [...module.children.allTests('failed')];
  const errors = [...module.errors(), ...tests.flatMap((test) => test.result().errors ?? [])];
  return errors.map(({ message }) => message ?? '');
}

async function explain(module: TestModule, otherOptions: () => Project): Promise<void> {
  const { seenLackingIn, unpublishedImportsOf } =
    require('../../pipeline/unpublished') as typeof import('../../pipeline/unpublished');
  const { pluginContainer } = module.project.vite;
  const ownOptions = optionsByProject.get(module.project);

  const steps = unpublishedImportsOf({
    file: module.moduleId,
    project: (ownOptions ?? otherOptions)(),
    resolve: async (specifier, from) => (await pluginContainer.resolveId(specifier, from))?.id,
    isSeenLacking: seenLackingIn(messagesOf(module)),
    fixOfSetUp: ownOptions ? undefined : FIX_FOR_PROJECTS,
  });
  (await runAsync(steps)).forEach(warn);
}

export function explainFailures({ vitest, project }: ExplainContext, options: () => Project): void {
  optionsByProject.set(project, options);
  if (withReporter.has(vitest.config)) return;

  withReporter.add(vitest.config);
  vitest.config.reporters.push({
    async onTestRunEnd(modules: TestModule[]) {
      for (const module of modules) {
        if (module.state() === 'failed') await explain(module, options);
      }
    },
  });
}

let isInAnyProject = false;

export function noteProjectWithPlugin(): void {
  isInAnyProject = true;
}

/** Only a project that has the plugin can add a reporter. So if none has, this waits for the exit. */
export const warnIfNoProjectHasPlugin = once((): void => {
  process.once('exit', (code) => {
    if (code !== 0 && !isInAnyProject) warn(noPlugin('vitest', FIX_FOR_PROJECTS));
  });
});
