// A namespace does not tell its URL. For the sake of an error, it is sought among the files that
// the ESM hooks left untouched.
import { pathToFileURL } from 'node:url';
import { isInNodeModules, readTextOrEmpty } from '../../../config/files';
import { toPath } from '../../../config/paths';
import { privately, quietly } from '../../../isolation';
import { SOURCE_FILE } from '../../../transform/dialect';
import { ask, canAsk } from '../channel/client';
import { NodeModule } from '../internals';
import { hasEsmHooks } from '../thread/esm-hooks';

type Namespace = Record<string, unknown>;

/** Each ES module that the hooks loaded, with why it is out of reach, or with an empty text. */
export function seenByEsmHooks(): [url: string, skipped: string][] {
  return hasEsmHooks() && canAsk() ? ask('seen', null) : [];
}

const isExportName = (name: string): boolean => name !== '__esModule';

function compare(
  file: string,
  namespace: Namespace,
  names: string[],
): 'same' | 'other' | 'unknown' {
  try {
    const module = new NodeModule(file);
    // Node has this URL already, so it hands over the namespace and leaves the text unread.
    privately(() => quietly(() => module._compile('', file, 'module')));

    const { exports } = module;
    if (Object.keys(exports).filter(isExportName).length !== names.length) return 'other';
    return names.every((name) => Object.is(exports[name], namespace[name])) ? 'same' : 'other';
  } catch {
    // Node refuses a module that has a top-level await.
    return 'unknown';
  }
}

function mayExportAll(file: string, names: string[]): boolean {
  const text = readTextOrEmpty(file);
  return /export\s*\*/.test(text) || names.every((name) => text.includes(name));
}

/** Project files come first. An instance with a query cannot be asked for by its path. */
function candidatesFor(names: string[]): string[] {
  return seenByEsmHooks()
    .filter(([url, skipped]) => skipped !== '' && url === pathToFileURL(toPath(url)).href)
    .map(([url]) => toPath(url))
    .filter((file) => SOURCE_FILE.test(file) && mayExportAll(file, names))
    .sort((a, b) => Number(isInNodeModules(a)) - Number(isInNodeModules(b)));
}

export function fileOfNamespace(namespace: Namespace): string | undefined {
  const names = Object.getOwnPropertyNames(namespace).filter(isExportName);
  let firstUnknown: string | undefined;
  for (const file of candidatesFor(names)) {
    const verdict = compare(file, namespace, names);
    if (verdict === 'same') return file;
    if (verdict === 'unknown') firstUnknown ??= file;
  }
  return firstUnknown;
}
