// What is known of a module before it runs: its kind and its outline.
import { isInNodeModules } from '../config/files';
import { capabilities } from '../hooks/capabilities';
import type { Description } from '../hooks/esm-protocol';
import { isFailure, type Target, type Via } from '../hooks/resolve';
import { outlineOnDisk } from '../hooks/survey';
import { once } from '../once';
import type { Outline } from '../transform/types';
import { commonJsSource } from './commonjs-source';
import { createFileMemo } from './file-memo';

export interface Unit {
  target: Target;
  /** `other` is what cannot be copied: JSON, an addon, a `data:` URL. */
  kind: 'module' | 'commonjs' | 'builtin' | 'other';
  outline(): Outline | undefined;
  published: string[];
  /** Why an ES module is out of reach. */
  skipped?: string;
}

const client = once((): typeof import('../hooks/esm-client') => require('../hooks/esm-client'));

/** Lets the hooks describe ES modules. Where they run on another thread, that takes an import. */
export async function awaitHooks(): Promise<void> {
  const url = client().pendingReadyUrl();
  if (url === undefined) return;
  await import(url);
  client().noteReady();
}

function hooksAreReady(): boolean {
  const url = client().pendingReadyUrl();
  if (url === undefined) return true;
  if (!capabilities.soundSyncHooks) return false;
  client().runModuleText(`import '${url}';`);
  client().noteReady();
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
    const answer = client().ask('describe', { url, format });
    // If it cannot be loaded, importing it will say why. With no URL it is asked about again.
    return isFailure(answer)
      ? { url: '', published: [], skipped: answer.failure.message }
      : { ...answer, url };
  });
}

const plain = (target: Target, kind: Unit['kind'], skipped?: string): Unit => ({
  target,
  kind,
  skipped,
  outline: () => undefined,
  published: [],
});

/** `fresh` checks that the file has not changed. Installed packages are taken not to. */
export function unitOf(target: Target, via: Via, wantsFresh = false): Unit {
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

/** Like `unitOf`, for a module that may never have to load: one that cannot compile is opaque. */
export function tryUnitOf(target: Target, via: Via, fresh = false): Unit {
  try {
    return unitOf(target, via, fresh);
  } catch {
    return plain(target, 'other');
  }
}

export interface Edge {
  specifier: string;
  via: Via;
}

/** Every dependency that a module's text names, whether it loads at once or later. */
export function edgesOf(unit: Unit): Edge[] {
  const { imports = [], dynamicImports = [], requires = [] } = unit.outline() ?? {};
  return [
    ...[...imports.map(({ from }) => from), ...dynamicImports].map((specifier): Edge => ({
      specifier,
      via: 'import',
    })),
    ...requires.map((specifier): Edge => ({ specifier, via: 'require' })),
  ];
}
