// What Node knows of a module before it runs: its kind and its outline.
import { isInNodeModules } from '../../../config/files';
import type { InspectOptions } from '../../../mocks/host';
import type { ModuleInfo, Target, Via } from '../../../mocks/modules';
import { withoutText } from '../../../mocks/plan/inspect';
import { outlineOnDisk } from '../../../pipeline/on-disk';
import { once } from '../../../shared/once';
import { ask, tryToReadyHooks } from '../channel/client';
import { variantOf, type Description } from '../channel/protocol';
import { chainGeneration } from '../thread/esm-hooks';
import { commonJsSource } from './commonjs/source';
import { createFileMemo } from './file-memo';

const descriptions = createFileMemo<Description>();

function askHooks({ url, format, importAttributes }: Target, replace?: string[]): Description {
  const answer = ask('describe', { url, format, importAttributes, replace });
  // If it cannot be loaded, importing it will say why. With no format it is asked about again.
  return 'failure' in answer ? { published: [], skipped: answer.failure.message } : answer;
}

/** For a plan that is made before the hooks can be asked. It sees no other loader's work. */
function describeFromDisk({ id, format }: Target): Description {
  const outline = outlineOnDisk(id);
  return { format: format ?? outline?.format ?? 'module', outline, published: [] };
}

function describe(target: Target, { fresh, replaced }: InspectOptions): Description {
  const variant = variantOf(target.url, replaced);
  const key = `${chainGeneration()} ${variant} ${target.importAttributes?.type}`;
  const known = descriptions.get(target.id, { key, fresh });
  if (known?.format) return known;

  if (!tryToReadyHooks()) return describeFromDisk(target);
  return descriptions.set(target.id, () => askHooks(target, replaced), key);
}

/** The hooks serve copies only of what they have described, and the plan may have read the disk. */
export function describeToHooks({ target, replaced }: ModuleInfo): void {
  describe(target, { replaced });
}

function esModuleInfo(target: Target, description: Description, replaced?: string[]): ModuleInfo {
  return {
    target,
    kind: 'module',
    replaced,
    published: description.published,
    outline: () => description.outline,
    whyOutOfReach: () => description.skipped,
  };
}

function commonJsInfo(target: Target, replaced?: string[]): ModuleInfo {
  const source = once(() => commonJsSource(target.id));
  return {
    target,
    kind: 'commonjs',
    replaced,
    published: [],
    outline: once(() => source().copyable({ replace: replaced })?.outline()),
    whyOutOfReach: () => source().copyable({})?.skipped,
    isData: () => source().isData,
  };
}

export function inspect(target: Target, via: Via, options: InspectOptions = {}): ModuleInfo {
  const { id, url } = target;
  if (url.startsWith('node:')) return withoutText(target, 'builtin');
  if (!url.startsWith('file:') || id.endsWith('.node')) return withoutText(target, 'other');
  if (id.endsWith('.json')) return withoutText(target, 'json');

  const { replaced } = options;
  // Installed packages are taken not to change.
  const fresh = options.fresh && !isInNodeModules(id);
  if (via === 'require' && !commonJsSource(id, { fresh }).isModule()) {
    return commonJsInfo(target, replaced);
  }

  const description = describe(target, { fresh, replaced });
  const { format, skipped } = description;
  if (format?.startsWith('module')) return esModuleInfo(target, description, replaced);
  if (!format?.startsWith('commonjs')) return withoutText(target, 'other', skipped);

  // This reads the file again if it has changed.
  if (fresh) commonJsSource(id, { fresh });
  return commonJsInfo(target, replaced);
}
