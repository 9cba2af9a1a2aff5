// The environment, for code that runs with the switch off too. It uses nothing that a page lacks.

interface Permissions {
  querySync(wanted: { name: string; variable?: string; path?: string }): { state: string };
}

/** Deno would throw, or stop to ask, at what it has not been allowed. Every other host allows all. */
export function isPermitted(wanted: Parameters<Permissions['querySync']>[0]): boolean {
  const { Deno } = globalThis as { Deno?: { permissions?: Permissions } };
  return (Deno?.permissions?.querySync(wanted).state ?? 'granted') === 'granted';
}

/** A variable that may not be read counts as unset. */
export const readVariable = (variable: string): string | undefined =>
  isPermitted({ name: 'env', variable }) ? globalThis.process?.env?.[variable] : undefined;
