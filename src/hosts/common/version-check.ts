// What register.cjs loads anywhere but in a Node that we support. It is built apart, for very old Nodes.
import { formatWarning, unsupportedHost } from '../../warnings';

/**
 * The first releases that we support. Before them, a plugin of Bun's can neither pass a file on nor load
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

function whyUnsupported({ bun, deno, node }: NodeJS.ProcessVersions): string | undefined {
  if (bun) return whyTooOld('bun', bun);
  if (deno) return whyTooOld('deno', deno);
  return `it needs Node 20.19, or 22.12 or later, and this is ${node}`;
}

/** Whether we support this runtime. If not, and the switch is on, it prints a warning. */
export function checkVersion(): boolean {
  const why = whyUnsupported(process.versions);
  const isOn = process.env.EXPROPRIATE_ENABLE?.trim() === 'true';
  if (why && isOn) console.error(formatWarning(unsupportedHost(why)));
  return why === undefined;
}
