// Messages name a file by its path from the project's root.

/** A path or a URL that starts a word. One in quotes is the user's own text, and stays as it is. */
const PATH_START = /(?<=^|[\s(])(?:file:\/\/\/|\/|[a-z]:[\\/])/gi;

/** The build for browsers reads no package.json, and in a runner goes by the working directory. */
let findRoot = (): string | undefined => globalThis.process?.cwd?.();

export function setRootOfMessages(find: () => string): void {
  findRoot = find;
}

/** The ways in which a path or a URL can start with that folder. */
function prefixesOf(root: string): string[] {
  const posix = root.replaceAll('\\', '/');
  const url = `file://${posix.startsWith('/') ? '' : '/'}${encodeURI(posix)}`;
  return [`${posix}/`, `${root}\\`, `${url}/`];
}

function prefixesOfRoot(): string[] {
  try {
    const root = findRoot();
    return root ? prefixesOf(root) : [];
  } catch {
    // The working directory may be gone. The paths are then shown whole.
    return [];
  }
}

export function withShortPaths(message: string): string {
  const starts = [...message.matchAll(PATH_START)].map(({ index }) => index);
  if (starts.length === 0) return message;

  const prefixes = prefixesOfRoot();
  // From the end, so that the earlier offsets stay right.
  return starts.reduceRight((text, start) => {
    const prefix = prefixes.find((each) => text.startsWith(each, start)) ?? '';
    return text.slice(0, start) + text.slice(start + prefix.length);
  }, message);
}
