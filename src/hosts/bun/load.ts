// One file that Bun is about to load, through the pipeline.
import { basename, dirname, extname } from 'node:path';
import { isInNodeModules, readText } from '../../config/files';
import { isOwnFile } from '../../config/own-files';
import { unstubbed } from '../../isolation';
import { runSync } from '../../pipeline/steps';
import type { Definition, ModuleInput } from '../plugin/definition';
import { compileTimeNeeds } from './compile-time';
import { isForData, withDataImportsMarked } from './data-imports';
import { declaredFormatOf, formatInBun } from './format';
import { dialectOfExtension, loaderOf } from './loaders';
import { Bun, splitQuery, type Loaded } from './plugin-api';
import { noteIfAddsPlugin } from './plugin-order';

const FOR_WATCHER = '?expropriate-watch';

/** `--watch` misses a file that a plugin has loaded. So Bun is made to load it once more, as an asset. */
function watch(file: string): void {
  // Under its usual spelling, a file that is mocked would give the mock, and run its factory again.
  const respelled = `${dirname(file)}/./${basename(file)}`;
  import(respelled + FOR_WATCHER, { with: { type: 'file' } }).catch(() => {
    // The file is gone, and the tests are over or will say so.
  });
}

/** Bun finds an inline snapshot by its column, and follows no map of ours. So nothing may move in these. */
const TEST_FILE = /[._](?:test|spec)\.\w+$/;

/** Bun's bundler marks its CommonJS so. The text is one function, which Bun calls without compiling it. */
const BUILT_COMMONJS = /^(?:#!.*\n)?\/\/ @bun .*@bun-cjs/;

const resolve = (specifier: string, from: string): string =>
  Bun.resolveSync(specifier, dirname(from));

function transformed(definition: Definition, module: ModuleInput): string {
  const declared = declaredFormatOf(module.file);
  const isEntry = module.file === Bun.main;
  const input: ModuleInput = {
    ...module,
    resolve,
    keepsImports: TEST_FILE.test(module.file),
    adaptsBy: [declared, isEntry],
    adapt: (parsed) => ({
      format: formatInBun(parsed, declared),
      // The real module behind a mock has that mock's path here, and shows itself only by its URL.
      sharesId: true,
      ...compileTimeNeeds(parsed, isEntry),
    }),
  };
  return runSync(definition.transform(input)).output?.code ?? module.code;
}

function loadPath(definition: Definition, path: string): Loaded | undefined {
  const { file, query } = splitQuery(path);
  if (query === FOR_WATCHER || isForData(query)) return undefined;

  // A file of the project may be excluded, and yet import another as data.
  const isExcluded = definition.project.whyExcluded(file) !== undefined;
  if (isExcluded && (isInNodeModules(file) || isOwnFile(file))) return undefined;

  const code = readText(file);
  if (code === undefined || BUILT_COMMONJS.test(code)) return undefined;
  const dialect = dialectOfExtension(extname(file));
  if (!dialect) return undefined;
  noteIfAddsPlugin(code);

  const made = isExcluded ? code : transformed(definition, { file, query, code, dialect });
  const contents = withDataImportsMarked({ file, code: made, dialect });
  if (contents === code) return undefined;

  watch(file);
  return { contents, loader: loaderOf(dialect) };
}

/** It gives nothing for a file that Bun is to load by itself. It runs among the tests, and their stubs. */
export const load = (definition: Definition, path: string): Loaded | undefined =>
  unstubbed(() => loadPath(definition, path));
