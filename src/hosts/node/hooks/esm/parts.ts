// What the resolve hook and the load hook of one registration work with.
import { unstubbed } from '../../../../isolation';
import type { CopyServer } from '../../channel/copy-server';
import { createImportedCommonJs, type ImportedCommonJs } from './imported-commonjs';
import { createProgress, type Progress } from './progress';
import { createReader, type ReadModule } from './reader';

export interface HookSettings {
  /** They run on the thread of the modules, and so see `require` too. */
  sameThread: boolean;
  /** False while the hooks are there only because `load` needed them. */
  transformsShared(): boolean;
  /** A module that makes the registry. It is needed if the user registered the loader alone. */
  installer?: string;
}

export interface HookParts extends HookSettings {
  read: ReadModule;
  progress: Progress;
  commonJs: ImportedCommonJs;
  /** Loads the server of copies and mocks, which most processes never need. */
  copyServer(): CopyServer;
  copyServerIfLoaded(): CopyServer | undefined;
}

export function createHookParts(settings: HookSettings): HookParts {
  const read = createReader(settings.installer);
  const progress = createProgress();
  let server: CopyServer | undefined;

  function loadCopyServer(): CopyServer {
    const { createCopyServer } =
      require('../../channel/copy-server') as typeof import('../../channel/copy-server');
    return createCopyServer(read, progress);
  }

  return {
    ...settings,
    read,
    progress,
    commonJs: createImportedCommonJs(settings.sameThread, read),
    copyServer: () => (server ??= unstubbed(loadCopyServer)),
    copyServerIfLoaded: () => server,
  };
}
