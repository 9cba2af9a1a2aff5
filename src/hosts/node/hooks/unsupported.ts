// What register.cjs loads on a host that we cannot serve. It is built apart, for very old Nodes.
import { formatWarning, unsupportedHost } from '../../../warnings';

const { bun, deno, node } = process.versions;
const why =
  bun || deno
    ? `it needs Node's module hooks, and this is ${bun ? 'Bun' : 'Deno'}`
    : `it needs Node 20.19, or 22.12 or later, and this is ${node}`;

if (process.env.EXPROPRIATE_ENABLE?.trim() === 'true') {
  console.error(formatWarning(unsupportedHost(why)));
}
