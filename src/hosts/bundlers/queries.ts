// What the query in a module's id means to Vite and Rollup.
import { isAbsolute, normalize } from 'node:path';

/** These make something else of a file than its code. */
export const NOT_CODE =
  /[?&](?:raw|url|inline|no-inline|worker|sharedworker|init|direct|html-proxy|commonjs-[\w-]+|type=(?!script|module)\w+)(?:[&=]|$)/;
/** Vite's version stamps, and the part of a component that is its script, make no other instance. */
const SAME_INSTANCE = /[?&][vt]=\w+$|\?vue&type=script.*/;

export const withoutQuery = (id: string): string => id.split('?')[0];

/** The file and the query in a module's id, if that module is the code of a file. */
export function sourceIn(id: string): { file: string; query: string } | undefined {
  const [, path, query = ''] = /^([^?]*)(\?.*)?$/s.exec(id.replace(SAME_INSTANCE, ''))!;
  const file = normalize(path);
  return isAbsolute(file) && !NOT_CODE.test(id) ? { file, query } : undefined;
}
