// Bun chooses an extension's loader by bunfig.toml and its flags, and does not tell a plugin which.
// So it is asked to load made-up files of that extension, which show how they were read.
import { ownFile } from '../../config/own-files';
import type { Dialect } from '../../transform/types';
import type { Build } from './plugin-api';

const PROBE_PATH = /[\\/]expropriate-probe-(\w+)\.\w+$/;

const PROBES: Record<string, string | undefined> = {
  // Only a loader that gives a file's path can do without its text.
  asset: undefined,
  // In TypeScript `f<0>(1)` is a call, and in JavaScript it is two comparisons.
  code: 'const f = () => true; export const isTypeScript = f<0>(1);',
  jsx: '/** @jsxRuntime classic */ /** @jsx String */ export const element = <b />;',
};

const dialects = new Map<string, Dialect | undefined>();

export function serveProbes(build: Build): void {
  build.onResolve({ filter: PROBE_PATH }, ({ path }) => ({ path }));
  build.onLoad({ filter: PROBE_PATH }, ({ path }) => {
    const [, name] = PROBE_PATH.exec(path) as RegExpExecArray;
    const contents = PROBES[name];
    return contents === undefined ? undefined : { contents };
  });
}

/** It gives nothing if the loader cannot read the probe. */
function exportsOf(probe: string, extension: string): { isTypeScript?: boolean } | undefined {
  try {
    return require(ownFile(`dist/expropriate-probe-${probe}${extension}`));
  } catch {
    return undefined;
  }
}

function probeDialect(extension: string): Dialect | undefined {
  if (exportsOf('asset', extension)) return undefined;

  const typescript = exportsOf('code', extension)?.isTypeScript;
  if (typescript === undefined) return undefined;
  return { typescript, jsx: exportsOf('jsx', extension) !== undefined };
}

/** It gives nothing if Bun does not load such a file as code. */
export function dialectOfExtension(extension: string): Dialect | undefined {
  if (!dialects.has(extension)) dialects.set(extension, probeDialect(extension));
  return dialects.get(extension);
}

/** A plugin's text needs its loader named. Otherwise Bun takes it for JavaScript if the path has a query. */
export const loaderOf = ({ typescript, jsx }: Dialect): string =>
  (typescript ? 'ts' : 'js') + (jsx ? 'x' : '');
