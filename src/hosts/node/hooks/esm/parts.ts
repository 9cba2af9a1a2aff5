// What the resolve hook and the load hook of one registration work with.
import { onFirstNeed, withBuiltins } from '../../../../isolation';
import type { CopyServer } from '../../channel/copy-server';
import type { Timing } from './chain';
import { createImportedCommonJs, type ImportedCommonJs } from './imported-commonjs';
import { createProgress, type Progress } from './progress';
import { createReader, type ReadModule } from './reader';

export interface HookSettings {
  /** They run on the thread of the modules, and so see `require` too. */
  sameThread: boolean;
  timing: Timing;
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

const copyServerModule = onFirstNeed((): typeof import('../../channel/copy-server') =>
  require('../../channel/copy-server'),
);

export function createHookParts(settings: HookSettings): HookParts {
  const read = createReader(settings.installer);
  const progress = createProgress();
  let server: CopyServer | undefined;

  const createServer = (): CopyServer => copyServerModule().createCopyServer(read, progress);

  return {
    ...settings,
    read,
    progress,
    commonJs: createImportedCommonJs(settings.sameThread, settings.timing, read),
    copyServer: () => (server ??= withBuiltins(createServer)),
    copyServerIfLoaded: () => server,
  };
}
