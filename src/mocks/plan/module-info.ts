// What is known of a module before it runs: its kind and its outline.
import { isInNodeModules } from '../../config/files';
import { variantOf, type Attributes, type Description } from '../../node/channel/protocol';
import { isFailure, type Target, type Via } from '../../node/lookup/resolve';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { ask, hooksAreReady } from '../../node/channel/client';
import { nodeRegistry } from '../../node/state';
import type { Outline } from '../../transform/types';
import { commonJsSource } from '../copies/commonjs-source';
import { createFileMemo } from './file-memo';

export interface ModuleInfo {
  target: Target;
  /** `other` is what cannot be copied: an addon, a `data:` URL. */
  kind: 'module' | 'commonjs' | 'json' | 'builtin' | 'other';
  outline(): Outline | undefined;
  /** For the root: the names in `replace`, in order. Its outline is that of the text with those edits. */
  replaced?: string[];
  whyOutOfReach?(): string | undefined;
  /** A require hook turns it straight into a value. */
  isData?(): boolean;
  published: string[];
  /** Why an ES module is out of reach. */
  skipped?: string;
}

const descriptions = createFileMemo<Description>();

function describe(
  { id, url, format, importAttributes }: Target,
  fresh: boolean,
  replace?: string[],
): Description {
  const key = `${nodeRegistry().hooks.esmGeneration} ${variantOf(url, replace)} ${importAttributes?.type}`;
  const known = descriptions.get(id, fresh, key);
  if (known?.format) return known;
  if (!hooksAreReady()) {
    const outline = outlineOnDisk(id);
    return { format: format ?? outline?.format ?? 'module', outline, published: [] };
  }
  const askHooks = (): Description => {
    const answer = ask('describe', { url, format, importAttributes, replace });
    // If it cannot be loaded, importing it will say why. With no format it is asked about again.
    return isFailure(answer) ? { published: [], skipped: answer.failure.message } : answer;
  };
  return descriptions.set(id, askHooks, key);
}

/** The hooks serve copies of what they have described, and a plan may be made before they can. */
export function describeToHooks({ target, replaced }: ModuleInfo): void {
  describe(target, false, replaced);
}

const plain = (target: Target, kind: ModuleInfo['kind'], skipped?: string): ModuleInfo => ({
  target,
  kind,
  skipped,
  outline: () => undefined,
  published: [],
});

/** `fresh` checks that the file has not changed. Installed packages are taken not to. */
export function moduleInfo(
  target: Target,
  via: Via,
  wantsFresh = false,
  replaced?: string[],
): ModuleInfo {
  const { id, url } = target;
  if (url.startsWith('node:')) return plain(target, 'builtin');
  if (!url.startsWith('file:') || id.endsWith('.node')) return plain(target, 'other');
  if (id.endsWith('.json')) return plain(target, 'json');
  const fresh = wantsFresh && !isInNodeModules(id);

  if (via === 'import' || commonJsSource(id, fresh).isModule()) {
    const { format, outline, published, skipped } = describe(target, fresh, replaced);
    if (format?.startsWith('module')) {
      return {
        target,
        kind: 'module',
        outline: () => outline,
        published,
        skipped,
        replaced,
        whyOutOfReach: () => skipped,
      };
    }
    if (!format?.startsWith('commonjs')) return plain(target, 'other', skipped);
    if (fresh) commonJsSource(id, true);
  }
  const outline = (): Outline | undefined => {
    const source = commonJsSource(id, false);
    return source.hasCode ? source.copyable({ replace: replaced }).outline() : undefined;
  };
  return {
    target,
    replaced,
    whyOutOfReach: () => commonJsSource(id, false).copyable({}).skipped,
    kind: 'commonjs',
    outline,
    isData: () => !commonJsSource(id, false).hasCode,
    published: [],
  };
}

/** Like `moduleInfo`, for a module that may never have to load: one that cannot compile is opaque. */
export function tryModuleInfo(target: Target, via: Via, fresh = false): ModuleInfo {
  try {
    return moduleInfo(target, via, fresh);
  } catch {
    return plain(target, 'other');
  }
}

/** Node has one instance of an ES module for each URL, and one of anything else for each file. */
export const instanceKey = ({ kind, target }: ModuleInfo): string =>
  kind === 'module' ? target.url : target.id;

export interface Edge {
  specifier: string;
  via: Via;
  attributes?: Attributes;
}

/** Every dependency that a module's text names, whether it loads at once or later. */
export function edgesOf(info: ModuleInfo): Edge[] {
  const { imports = [], dynamicImports = [], requires = [] } = info.outline() ?? {};
  return [
    ...imports.map(({ from, attributes }): Edge => ({
      specifier: from,
      via: 'import',
      attributes,
    })),
    ...dynamicImports.map((specifier): Edge => ({ specifier, via: 'import' })),
    ...requires.map((specifier): Edge => ({ specifier, via: 'require' })),
  ];
}
