// Which releases of Bun and Deno are served. This is built apart too, for very old Nodes.

/**
 * The first that are served. Before it, a plugin of Bun's can neither pass a file on nor load
 * CommonJS, and Deno's hooks are missing or incomplete.
 */
const FIRST = { bun: '1.5', deno: '2.9' };

export type OtherRuntime = keyof typeof FIRST;

const NAMES = { bun: 'Bun', deno: 'Deno' };

export function isBefore(version: string, first: string): boolean {
  const [major, minor] = version.split('.').map(Number);
  const [firstMajor, firstMinor] = first.split('.').map(Number);
  return major < firstMajor || (major === firstMajor && minor < firstMinor);
}

export function whyTooOld(runtime: OtherRuntime, version: string): string | undefined {
  if (!isBefore(version, FIRST[runtime])) return undefined;
  return `it needs ${NAMES[runtime]} ${FIRST[runtime]} or later, and this is ${NAMES[runtime]} ${version}`;
}
