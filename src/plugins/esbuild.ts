import { readText } from '../config/files';
import { runAsync } from '../pipeline/steps';
import { SOURCE_FILE } from '../transform/dialect';
import type { Loose } from '../types';
import { activate } from './activate';
import type { NamedPlugin, PluginOptions } from './types';
import { dirname, extname } from 'node:path';
import { inlineMapComment } from '../pipeline/source-maps';

interface Build {
  initialOptions: { absWorkingDir?: string; loader?: Record<string, string>; bundle?: boolean };
  resolve(specifier: string, options: object): Promise<{ path: string }>;
  onLoad(filter: object, load: (file: { path: string }) => Promise<object | undefined>): void;
}

/** The esbuild plugin. esbuild lets one plugin load a file, so this one transforms the source. */
function expropriate(options: PluginOptions = {}): NamedPlugin & { setup(build: Loose): void } {
  const definition = activate(options);
  function setup(build: Build): void {
    if (!definition) return;
    const { absWorkingDir: root, loader = {} } = build.initialOptions;
    const resolve = async (specifier: string, importer: string): Promise<string> =>
      (
        await build.resolve(specifier, {
          importer,
          resolveDir: dirname(importer),
          kind: 'import-statement',
        })
      ).path;

    build.onLoad({ filter: SOURCE_FILE, namespace: 'file' }, async ({ path: file }) => {
      const code = /^(?:[jt]sx?)$/.test(loader[extname(file)] ?? 'js') ? readText(file) : undefined;
      const output =
        code === undefined
          ? undefined
          : await runAsync(definition({ root }).transform({ file, code, resolve }));
      return (
        output && {
          contents: output.code + (output.map ? inlineMapComment(output.map) : ''),
          loader: 'default',
        }
      );
    });
  }
  return { name: 'expropriate', setup };
}

export = expropriate;
