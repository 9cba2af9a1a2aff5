// As much of Bun's interface as is used here.

export type Loaded = { loader?: string; contents: string } | { loader: 'object'; exports: object };

interface Filter {
  filter: RegExp;
  namespace?: string;
}

interface Request {
  path: string;
  importer: string;
  kind: string;
}

export interface Build {
  onResolve(filter: Filter, resolve: (request: Request) => object | void): void;
  onLoad(filter: Filter, load: (file: { path: string }) => Loaded | undefined): void;
}

interface BunGlobal {
  /** The entry point, or the test file that is under way. */
  main: string;
  plugin(plugin: { name: string; setup(build: Build): void }): void;
  resolveSync(specifier: string, folder: string): string;
}

export const { Bun } = globalThis as unknown as { Bun: BunGlobal };

/** The path that Bun gives has the import's query. */
export const SOURCE_PATH = /\.(?:[cm]?[jt]s|[jt]sx)(\?.*)?$/;

export function splitQuery(path: string): { file: string; query: string } {
  const [, query = ''] = SOURCE_PATH.exec(path) ?? [];
  return { file: path.slice(0, path.length - query.length), query };
}
