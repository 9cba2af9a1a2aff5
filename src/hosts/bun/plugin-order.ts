// The first plugin that answers for a file has it, and the user's own must keep theirs. Bun tells
// nobody of a new plugin, so ours moves to the end whenever one may have been added.
import { isInNodeModules } from '../../config/files';
import { once } from '../../shared/once';
import { Bun, SOURCE_PATH, type Loaded } from './plugin-api';

type Load = (path: string) => Loaded | undefined;

let moveToEnd: () => void;

/** Code that runs after a plugin was added loads more only by `import()` or `require()`. */
const moveAtEachCall = once(() =>
  Bun.plugin({
    name: 'expropriate-order',
    setup: (build) =>
      build.onResolve({ filter: /./ }, ({ kind, importer }) => {
        if (kind !== 'import-statement' && !isInNodeModules(importer)) moveToEnd();
      }),
  }),
);

/** Each move leaves an idle plugin behind, which a project with no plugins is spared. */
export function noteIfAddsPlugin(code: string): void {
  if (/\bplugin\s*\(/.test(code)) moveAtEachCall();
}

export function loadAfterOtherPlugins(load: Load): void {
  let latest: Load;

  // When the entry point loads, the preloads have added their plugins, those of packages too.
  const moveAfterPreloads = once(() => moveToEnd());

  function loadAndMove(path: string): Loaded | undefined {
    if (path === Bun.main) moveAfterPreloads();
    return load(path);
  }

  moveToEnd = () => {
    const own: Load = (path) => (own === latest ? loadAndMove(path) : undefined);
    latest = own;
    Bun.plugin({
      name: 'expropriate',
      setup: (build) =>
        build.onLoad({ filter: SOURCE_PATH, namespace: 'file' }, ({ path }) => own(path)),
    });
  };
  moveToEnd();
}
