// What register.cjs loads anywhere but in a Node that we support. It is built apart, for very old Nodes.
import { formatWarning, unsupportedHost } from '../warnings';
import { whyTooOld } from './served';

function whyNotServed({ bun, deno, node }: NodeJS.ProcessVersions): string | undefined {
  if (bun) return whyTooOld('bun', bun);
  if (deno) return whyTooOld('deno', deno);
  return `it needs Node 20.19, or 22.12 or later, and this is ${node}`;
}

/** If this is a host that we cannot serve, it says so once. */
export function isServed(): boolean {
  const why = whyNotServed(process.versions);
  const isOn = process.env.EXPROPRIATE_ENABLE?.trim() === 'true';
  if (why && isOn) console.error(formatWarning(unsupportedHost(why)));
  return why === undefined;
}
