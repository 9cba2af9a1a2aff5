// With jsdom, Vitest may resolve a package as a bundler for pages does. The tests still run in Node,
// so they get the build that leaves nothing of Node's out.
interface Resolved {
  id: string;
}

export interface ResolveContext {
  resolve(id: string, importer: string | undefined, options: object): Promise<Resolved | null>;
}

export async function resolveWholeApi(
  context: ResolveContext,
  importer: string | undefined,
  options: object,
): Promise<Resolved | null> {
  const found = await context.resolve('expropriate', importer, { ...options, skipSelf: true });
  return found && { ...found, id: found.id.replace(/(?<=\/dist\/browser)\.mjs$/, '.cjs') };
}
