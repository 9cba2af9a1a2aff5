// What is known of a module before it runs: its kind and its outline.
import { isInNodeModules } from '../../config/files';
import { capabilities } from '../../node/capabilities';
import type { Description } from '../../node/channel/protocol';
import { isFailure, type Target, type Via } from '../../node/lookup/resolve';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { ask, noteReady, pendingReadyUrl, runModuleText } from '../../node/channel/client';
import type { Outline } from '../../transform/types';
import { commonJsSource } from '../copies/commonjs-source';
import { createFileMemo } from './file-memo';

export interface ModuleInfo {
  target: Target;
  /** `other` is what cannot be copied: JSON, an addon, a `data:` URL. */
  kind: 'module' | 'commonjs' | 'builtin' | 'other';
  outline(): Outline | undefined;
  published: string[];
  /** Why an ES module is out of reach. */
  skipped?: string;
}

/** Lets the hooks describe ES modules. Where they run on another thread, that takes an import. */
export async function awaitHooks(): Promise<void> {
  const url = pendingReadyUrl();
  if (url === undefined) return;
  await import(url);
  noteReady();
}

function hooksAreReady(): boolean {
  const url = pendingReadyUrl();
  if (url === undefined) return true;
  if (!capabilities.soundSyncHooks) return false;
  runModuleText(`import '${url}';`);
  noteReady();
  return true;
}

const descriptions = createFileMemo<Description & { url: string }>();

function describe({ id, url, format }: Target, fresh: boolean): Description {
  const known = descriptions.get(id, fresh);
  if (known?.url === url) return known;
  if (!hooksAreReady()) {
    return { format: 'module', outline: outlineOnDisk(id), published: [] };
  }
  return descriptions.set(id, () => {
    const answer = ask('describe', { url, format });
    // If it cannot be loaded, importing it will say why. With no URL it is asked about again.
    return isFailure(answer)
      ? { url: '', published: [], skipped: answer.failure.message }
      : { ...answer, url };
  });
}

const plain = (target: Target, kind: ModuleInfo['kind'], skipped?: string): ModuleInfo => ({
  target,
  kind,
  skipped,
  outline: () => undefined,
  published: [],
});

/** `fresh` checks that the file has not changed. Installed packages are taken not to. */
export function moduleInfo(target: Target, via: Via, wantsFresh = false): ModuleInfo {
  const { id, url } = target;
  if (url.startsWith('node:')) return plain(target, 'builtin');
  if (!url.startsWith('file:') || /\.(?:json|node)$/.test(id)) return plain(target, 'other');
  const fresh = wantsFresh && !isInNodeModules(id);

  if (via === 'import' || commonJsSource(id, fresh).isModule()) {
    const { format, outline, published, skipped } = describe(target, fresh);
    if (format?.startsWith('module')) {
      return { target, kind: 'module', outline: () => outline, published, skipped };
    }
    if (!format?.startsWith('commonjs')) return plain(target, 'other', skipped);
    if (fresh) commonJsSource(id, true);
  }
  const outline = (): Outline | undefined => {
    const source = commonJsSource(id, false);
    return source.hasCode ? source.copyable(false).outline() : undefined;
  };
  return { target, kind: 'commonjs', outline, published: [] };
}

/** Like `moduleInfo`, for a module that may never have to load: one that cannot compile is opaque. */
export function tryModuleInfo(target: Target, via: Via, fresh = false): ModuleInfo {
  try {
    return moduleInfo(target, via, fresh);
  } catch {
    return plain(target, 'other');
  }
}

export interface Edge {
  specifier: string;
  via: Via;
}

/** Every dependency that a module's text names, whether it loads at once or later. */
export function edgesOf(info: ModuleInfo): Edge[] {
  const { imports = [], dynamicImports = [], requires = [] } = info.outline() ?? {};
  return [
    ...[...imports.map(({ from }) => from), ...dynamicImports].map((specifier): Edge => ({
      specifier,
      via: 'import',
    })),
    ...requires.map((specifier): Edge => ({ specifier, via: 'require' })),
  ];
}
