import { memberName, nameOf, stringValue, type Node } from '../parse/ast';
import { aliasesOf } from './aliases';
import { importedName, type Declarations } from './declarations';
import { exportedBy, isStar } from './exports';
import { namesReadFrom } from './uses';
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
  const attributes = node.attributes?.map(({ key, value }) => [nameOf(key), String(value.value)]);
  const takesAll = node.type === 'ExportAllDeclaration' || names.includes(undefined);
  return [
    {
      from: String(node.source.value),
      names: names.filter((name) => name !== undefined),
      takesAll: takesAll || undefined,
      attributes: attributes?.length ? Object.fromEntries(attributes) : undefined,
    },
  ];
}

function namesTaken(parsed: Parsed, declared: Declarations): Outline['taken'] {
  const reads = namesReadFrom(declared.values(), parsed);
  return [...declared.values()].flatMap(({ name, from, imported }) => {
    if (from === undefined) return [];
    // A variable holds either a module or its default, from which names are read, or one name.
    const names = reads.get(name) ?? [imported as string];
    return [...names].map((each): [string, string] => [from, each]);
  });
}

/** It gives nothing if `import.meta` is passed on, taken apart or read by a computed name. */
function metaNamesOf({ importMetas, metaReads }: Parsed): string[] | undefined {
  const names = metaReads.flatMap((node) => memberName(node) ?? []);
  return names.length < importMetas.length ? undefined : [...new Set(names)];
}

/** In code and in strings alike, since a string may be evaluated. */
const countImportCalls = (text: string): number => text.split('import(').length - 1;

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
  const reassigned = exported.filter(({ local, from }) => !from && parsed.assigned.has(local!));
  const evaluatesImports =
    (parsed.makesFunctions || parsed.evalMentions > 0) &&
    countImportCalls(parsed.text) > parsed.importCalls.length;
  return {
    format: parsed.format,
    imports: body.flatMap(staticImport),
    requires: literals(requires),
    compiledImports: bindings
      .filter(({ kind }) => kind === 'import' && parsed.format === 'commonjs')
      .map(({ from, compiledFrom = from, imported }) => ({
        from: compiledFrom!,
        names: imported === undefined ? [] : [imported],
      })),
    rewritten: bindings.flatMap(({ from, compiledFrom }): Outline['rewritten'] =>
      from && compiledFrom && from !== compiledFrom ? [[from, compiledFrom]] : [],
    ),
    dynamicImports: literals(dynamicImports),
    destructured: literals([...declared.values()].map(({ from, imported }) => imported && from)),
    taken: namesTaken(parsed, declared),
    unhooked: literals(parsed.builtinCalls.map((node) => stringValue(node.arguments[0]))),
    computed:
      [...requires, ...dynamicImports].includes(undefined) ||
      parsed.hidesRequire ||
      evaluatesImports,
    evaluatesIndirectly: parsed.evalMentions > parsed.evalCalls.length,
    createsRequire: parsed.createsRequire,
    evaluatesImports,
    reassigned: reassigned.map(({ name }) => name),
    counters: reassigned
      .filter(({ local }) => declared.get(local!)?.startsPrimitive)
      .map(({ name }) => name),
    aliases: aliasesOf(parsed, exported, declared),
    exports: exported.map(({ name }) => name),
    reexports: exported.flatMap(({ name, local = '', from }): Outline['reexports'] => {
      if (from !== undefined) return [[name, from, local]];
      const held = declared.get(local);
      return held?.kind === 'import' ? [[name, held.from!, held.imported ?? '*']] : [];
    }),
    stars: body.filter(isStar).map(({ source }) => String(source.value)),
    declared: [...declared.keys()],
    importCalls: parsed.importCalls.map(({ start }) => shifted(start, edits)),
    importMetas: parsed.importMetas.map(({ start, end }) => {
      const moved = shifted(start, edits);
      return [moved, moved + end - start];
    }),
    metaNames: metaNamesOf(parsed),
    freePrefix,
  };
}
