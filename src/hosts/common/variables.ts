// The runtime and its variables, for code that runs with the switch off too. It uses nothing that a page lacks.

interface Permissions {
  querySync(wanted: { name: string; variable?: string; path?: string }): { state: string };
}

/** They are read at the start, since a test may pretend to be in another runtime. */
export const BUN_VERSION = globalThis.process?.versions?.bun;
export const DENO_VERSION = globalThis.process?.versions?.deno;

/** Deno would throw, or stop to ask, at what it has not been allowed. Every other host allows all. */
export function isPermitted(wanted: Parameters<Permissions['querySync']>[0]): boolean {
  if (DENO_VERSION === undefined) return true;
  const { Deno } = globalThis as unknown as { Deno: { permissions: Permissions } };
  return Deno.permissions.querySync(wanted).state === 'granted';
}

/** A variable that may not be read counts as unset. */
export const readVariable = (variable: string): string | undefined =>
  isPermitted({ name: 'env', variable }) ? globalThis.process?.env?.[variable] : undefined;
