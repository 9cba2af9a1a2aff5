// Asks the host which file a specifier names.
import type { ResolveFile } from './host';
import { awaited, type Steps } from './steps';

/** Gives undefined when the host cannot resolve it, since the host reports that by itself. */
export function* fileBehind(
  resolve: ResolveFile,
  specifier: string,
  from: string,
): Steps<string | undefined> {
  try {
    return yield* awaited(resolve(specifier, from));
  } catch {
    return undefined;
  }
}
