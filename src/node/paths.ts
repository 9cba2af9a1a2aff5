import { fileURLToPath } from 'node:url';

/** tsx runs some CommonJS under a path that ends in a query, and some under a `data:` URL. */
const QUERY_IN_PATH = /(?<=\.[cm]?[jt]sx?)\?[^/\\]*$/;
const PATH_IN_DATA_URL = /^data:.*\?filePath=([^?&]*)$/s;

/** The file behind a path or a URL. Any other URL is returned as it is. */
export function toPath(pathOrUrl: string | URL): string {
  const text = String(pathOrUrl);
  if (text.startsWith('data:')) {
    return decodeURIComponent(PATH_IN_DATA_URL.exec(text)?.[1] ?? encodeURIComponent(text));
  }
  const path = text.startsWith('file:') ? fileURLToPath(text) : text;
  return path.includes('?') ? path.replace(QUERY_IN_PATH, '') : path;
}
