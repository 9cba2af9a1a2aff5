/** The path that Bun gives has the import's query. */
export const SOURCE_PATH = /\.(?:[cm]?[jt]s|[jt]sx)(\?.*)?$/;

export function splitQuery(path: string): { file: string; query: string } {
  const [, query = ''] = SOURCE_PATH.exec(path) ?? [];
  return { file: path.slice(0, path.length - query.length), query };
}
