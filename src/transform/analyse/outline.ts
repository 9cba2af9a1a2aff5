import { nameOf, stringValue, type Node } from '../parse/ast';
import { importedName, type Declarations } from './declarations';
import { exportedBy } from './exports';
import type { Parsed } from '../parse/parser';
import type { Binding, Edit, Outline, StaticImport } from '../types';

function staticImport(node: Node): StaticImport[] {
  const isImport = node.type === 'ImportDeclaration';
  const isExport = node.type === 'ExportNamedDeclaration' || node.type === 'ExportAllDeclaration';
  if (!(isImport || isExport) || !node.source) return [];
  if (node.importKind === 'type' || node.exportKind === 'type') return [];
  const names = isImport
    ? node.specifiers.filter((each: Node) => each.importKind !== 'type').map(importedName)
    : exportedBy(node).map(({ local }) => (local === '*' ? undefined : local));
  const type = node.attributes?.find(({ key }) => nameOf(key) === 'type')?.value.value;
  return [
    {
      from: String(node.source.value),
      names: names.filter((name) => name !== undefined),
      type: type as string | undefined,
    },
  ];
}

const starOf = (node: Node): string[] =>
  node.type === 'ExportAllDeclaration' && !node.exported && node.exportKind !== 'type'
    ? [String(node.source.value)]
    : [];

/** Where an offset of the input lands once the edits are made. */
const shifted = (offset: number, edits: Edit[]): number =>
  edits.reduce(
    (moved, { start, end, text }) => (end <= offset ? moved + text.length - (end - start) : moved),
    offset,
  );

export function outlineOf(
  parsed: Parsed,
  declared: Declarations,
  freePrefix: string,
  edits: Edit[] = [],
  bindings: Binding[] = [],
): Outline {
  const body: Node[] = parsed.program.body;
  const exported = body.flatMap(exportedBy);
  const requires = parsed.requireCalls.map(({ node }) => stringValue(node.arguments[0]));
  const dynamicImports = parsed.importCalls.map(({ source }) => stringValue(source));
  const literals = (all: (string | undefined)[]): string[] =>
    [...new Set(all)].filter((specifier) => specifier !== undefined);
  return {
    format: parsed.format,
    imports: body.flatMap(staticImport),
    requires: literals(requires),
    compiledImports: bindings
      .filter(({ kind }) => kind === 'import' && parsed.format === 'commonjs')
      .map(({ from, imported }) => ({
        from: from!,
        names: imported === undefined ? [] : [imported],
      })),
    dynamicImports: literals(dynamicImports),
    computed: requires.includes(undefined) || dynamicImports.includes(undefined),
    exports: exported.map(({ name }) => name),
    reexports: exported.flatMap(({ name, local = '', from }): Outline['reexports'] => {
      if (from !== undefined) return [[name, from, local]];
      const held = declared.get(local);
      return held?.kind === 'import' ? [[name, held.from!, held.imported ?? '*']] : [];
    }),
    stars: body.flatMap(starOf),
    declared: [...declared.keys()],
    importCalls: parsed.importCalls.map(({ start }) => shifted(start, edits)),
    importMetas: parsed.importMetas.map(({ start, end }) => {
      const moved = shifted(start, edits);
      return [moved, moved + end - start];
    }),
    freePrefix,
  };
}
