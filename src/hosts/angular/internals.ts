// All that is used of Angular's builders and is no public interface. Their documented way in,
// `codePlugins`, cannot serve: Karma's builder takes none, and such a plugin comes after the one
// that loads every source. The conformance suite uses each entry on each major.
import { join } from 'node:path';
import { readText } from '../../config/files';
import type { Build, Plugin } from '../bundlers/esbuild-api';

interface CompilerOptions {
  /** By the path that is imported, the file that is read in its place. */
  fileReplacements?: Record<string, string>;
}

type CreateCompilerPlugin = (options: CompilerOptions, ...rest: unknown[]) => Plugin;

/** The exports of tools/esbuild/angular/compiler-plugin.js. Its callers read the function at each call. */
export interface CompilerModule {
  createCompilerPlugin?: CreateCompilerPlugin;
}

export const FIRST_MAJOR = 21;

export function versionOf(compilerFile: string): string {
  const manifest = readText(join(compilerFile, '../../../../../package.json'));
  return (JSON.parse(manifest ?? '{}') as { version?: string }).version ?? 'unknown';
}

/** Both test builders add the plugin of this name, and `ng build` and `ng serve` do not. */
export const isForTests = ({ initialOptions }: Build): boolean =>
  initialOptions.plugins?.some(({ name }) => name === 'angular-test-bed-init') ?? false;
