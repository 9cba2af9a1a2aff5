// Bun does not tell a plugin how a file is imported, and would give what we make of a source to
// `import text from './a.ts' with { type: 'text' }`. So such an import gets a query, which we pass over.
import { dirname } from 'node:path';
import { unstubbed } from '../../isolation';
import { readTree } from '../../pipeline/lazy-transform';
import type { ModuleCode } from '../../pipeline/host';
import { applyEdits, inOrder } from '../../transform/emit/edits';
import { freePrefix } from '../../transform/emit/emitter';
import { literal } from '../../transform/literals';
import { nameOf, stringValue, type Node, type NodeOf } from '../../transform/parse/ast';
import type { Parsed } from '../../transform/parse/parser';
import type { Edit } from '../../transform/types';
import { Bun, SOURCE_PATH, splitQuery } from './plugin-api';

type Import = NodeOf<'ImportDeclaration' | 'ExportNamedDeclaration' | 'ExportAllDeclaration'>;

const MARK = 'expropriate-data';
const GLOBAL = 'expropriate.bun';

/** It spares most files a parse: they have no attributes, and pass only one text to `import()`. */
const MAY_HAVE_TYPE = /\b(?:with|assert)\s*\{|\b(?:import|require)\s*\((?!\s*(['"])[^'"]*\1\s*\))/;

/** `?raw` is Bun's own way to ask for the text. */
export const isForData = (query: string): boolean => query === '?raw' || query.endsWith(MARK);

export function typeOfImport({ attributes = [] }: Import): string | undefined {
  return stringValue(attributes.find(({ key }) => nameOf(key) === 'type')?.value);
}

/** It gives nothing for an import that would not come to us. Bun reports one that leads nowhere. */
function markedPath(specifier: string, importer: string): string | undefined {
  try {
    const path = Bun.resolveSync(specifier, dirname(importer));
    if (!SOURCE_PATH.test(path)) return undefined;
    return path + (splitQuery(path).query ? '&' : '?') + MARK;
  } catch {
    return undefined;
  }
}

/** A call's arguments may be computed, so the generated code asks this as it runs. */
function specifierOfCall(specifier: string, type: unknown, importer: string): string {
  if (type === undefined) return specifier;
  return unstubbed(() => markedPath(String(specifier), importer)) ?? specifier;
}

export function serveDataImports(): void {
  Object.defineProperty(globalThis, Symbol.for(GLOBAL), {
    value: specifierOfCall,
    configurable: true,
  });
}

function editOfStatement(node: Node, importer: string): Edit[] {
  if (!('attributes' in node) || !node.source) return [];
  const type = typeOfImport(node);
  if (type === undefined || type === 'macro') return [];

  const { start, end, value } = node.source;
  const path = markedPath(String(value), importer);
  return path ? [{ start, end, text: literal(path) }] : [];
}

/**
 * Sends each call to a function at the end of the file. Its name is as long as the word that it
 * stands for, since Bun finds an inline snapshot by its column.
 */
function editsOfCalls(
  { file, code }: ModuleCode,
  word: 'import' | 'require',
  calls: Node[],
): Edit[] {
  if (calls.length === 0) return [];

  const name = freePrefix(code).padEnd(word.length, '_');
  const type = word === 'import' ? 'options?.with?.type' : 'options?.type';
  const specifier = `globalThis[Symbol.for(${literal(GLOBAL)})](given,${type},${literal(file)})`;
  const definition = `\nfunction ${name}(given,options){return ${word}(${specifier},options)}`;
  return [
    ...calls.map(({ start }) => ({ start, end: start + word.length, text: name })),
    { start: code.length, end: code.length, text: definition },
  ];
}

/** If a test has broken our parser for good, the file still loads. */
function treeOf(module: ModuleCode): Parsed | undefined {
  try {
    return readTree(module);
  } catch {
    return undefined;
  }
}

export function withDataImportsMarked(module: ModuleCode): string {
  const { file, code } = module;
  const parsed = MAY_HAVE_TYPE.test(code) ? treeOf(module) : undefined;
  if (!parsed) return code;

  function mayNameSource(argument: Node): boolean {
    const specifier = stringValue(argument);
    return specifier === undefined || markedPath(specifier, file) !== undefined;
  }

  const imports = parsed.importCalls.filter(
    ({ source, options }) => options && mayNameSource(source),
  );
  const requires = parsed.requireCalls
    .map(({ node }) => node)
    .filter((call) => call.arguments.length > 1 && mayNameSource(call.arguments[0]));
  const edits = [
    ...parsed.program.body.flatMap((node) => editOfStatement(node, file)),
    ...editsOfCalls(module, 'import', imports),
    ...editsOfCalls(module, 'require', requires),
  ];
  return applyEdits(code, inOrder(edits));
}
