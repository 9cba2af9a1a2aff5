import { setRootOfMessages } from '../messages/short-paths';
import { formatWarning, type Warning } from '../warnings';
import { print } from './debug';
import { configOfThread } from './find';

setRootOfMessages(() => configOfThread().root);

const shown = new Set<string>();

/** Prints a warning, once. */
export function warn(warning: Warning): void {
  if (shown.has(warning.message)) return;
  shown.add(warning.message);
  print(formatWarning(warning));
}
