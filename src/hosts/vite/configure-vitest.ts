// What the plugin tells Vitest itself, once that has read a project's config.
import { readTextOrEmpty } from '../../config/files';
import { isOwnPath, ownFile } from '../../config/own-files';
import { toPosix } from '../../config/paths';
import { INSPECTOR_VARIABLE } from '../../config/switch';
import type { Definition } from '../plugin/definition';
import { offerCopies, type ProjectContext } from './copies/server';
import type { Plugin } from './copies/server/answers';
import { explainFailures, type ExplainContext } from './explain';
import { withoutQuery } from '../bundlers/queries';

type KeyGenerator = (module: { id: string; sourceCode: string }) => string | false;

type FrameFilter = (error: { code?: unknown }, frame: { file: string }) => boolean | void;

interface ProjectConfig {
  onStackTrace?: FrameFilter;
  execArgv?: string[];
  browser?: { enabled?: boolean };
  experimental?: { viteModuleRunner?: boolean };
}

export interface VitestContext {
  vitest: ProjectContext['vitest'] & ExplainContext['vitest'];
  project: ProjectContext['project'] &
    ExplainContext['project'] & {
      config: ProjectConfig;
      matchesTestGlob(file: string, text: () => string): boolean;
    };
  /** From Vitest 5. */
  defineCacheKeyGenerator?(generator: KeyGenerator): void;
  /** In Vitest 4. */
  experimental_defineCacheKeyGenerator?(generator: KeyGenerator): void;
}

const NO_TESTS = ';';

/**
 * `vitest list` and the editors find tests in the compiled text, by names such as `test`. So a test file
 * keeps its imports as they are. A source that holds tests of its own does not count.
 */
export function isTestFile(project: VitestContext['project'], file: string): boolean {
  // Given no text, Vitest would read the file, which a plugin may have made up.
  const matches = project.matchesTestGlob(toPosix(file), () => NO_TESTS);
  return matches && !readTextOrEmpty(file).includes('import.meta.vitest');
}

/** Vitest's key for a module holds its text, the config and the names of the plugins. */
function keepCacheFresh(context: VitestContext, definition: () => Definition): void {
  const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
  define?.(({ id }) => {
    const { version, mayDependOnMore } = definition();
    return mayDependOnMore(withoutQuery(id)) ? false : version;
  });
}

/** With no module runner, no plugin sees the tests' modules. Node's hook then does the work. */
function preloadHook(config: ProjectConfig): void {
  config.execArgv = [...(config.execArgv ?? []), '--require', ownFile('register.cjs')];
  process.env[INSPECTOR_VARIABLE] = 'true';
}

/** In a browser the runtime cannot tell its own frames from the test's, so the report drops them. */
function hideOwnFrames(config: ProjectConfig): void {
  const { onStackTrace } = config;
  config.onStackTrace = (error, frame) => {
    const isOurError = String(error.code).startsWith('ERR_EXPROPRIATE_');
    return isOurError && isOwnPath(frame.file) ? false : onStackTrace?.(error, frame);
  };
}

export function configureVitest(
  context: VitestContext,
  definition: () => Definition,
  plugin: Plugin,
): void {
  const { config } = context.project;
  keepCacheFresh(context, definition);
  explainFailures(context, () => definition().project);
  if (config.experimental?.viteModuleRunner === false) preloadHook(config);
  else if (config.browser?.enabled) hideOwnFrames(config);
  else offerCopies(context, plugin);
}
