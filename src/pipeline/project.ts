import { currentConfig, loadConfig, type Config } from '../config/options';
import {
  compileGlob,
  createSelection,
  type GlobCompiler,
  type Selection,
} from '../config/selection';
import type { TransformInput } from '../transform/types';
import { privately } from '../isolation';

export interface Project extends Config, Selection {
  /** The options as the transform takes them for one file. */
  rulesFor(file: string): Pick<TransformInput, 'unmarked' | 'prefix' | 'intrusive'>;
}

export const compileGlobPrivately: GlobCompiler = (glob) => privately(() => compileGlob(glob));

export function createProject(config: Config): Project {
  const selection = createSelection(config, compileGlobPrivately);
  const { unmarked, prefix } = config.options;
  return {
    ...config,
    ...selection,
    rulesFor: (file) => ({ unmarked, prefix, intrusive: selection.isIntrusive(file) }),
  };
}

let current: Project | undefined;

/** The project of this thread, read once. The hooks thread is given the main thread's. */
export const currentProject = (config?: Config): Project =>
  (current ??= createProject(config ?? currentConfig()));

/** For a process that loads its modules again after an edit, as `mocha --watch` does. */
export function rereadOptions(): void {
  const { root, file, options } = currentProject();
  privately(() => {
    const config = loadConfig(root);
    const isEdited =
      config.file === file && JSON.stringify(config.options) !== JSON.stringify(options);
    if (isEdited) current = createProject(config);
  });
}
