// The two files that describe one source: its typed copy, and what joins that to the original.
import { dirname, join, resolve } from 'node:path';
import { readText } from '../../config/files';
import type { Project } from '../../pipeline/project';
import { relativeSpecifier } from '../../config/paths';
import { addAccessors } from '../../transform';
import { isModuleExports, type Node } from '../../transform/parse/ast';
import { parseLeniently, type Parsed } from '../../transform/parse/parser';
import { literal } from '../../transform/literals';
import type { ListedBinding } from '../../transform/types';
import { ANGULAR_CORE, coreFrom, isInAngularWorkspace } from './angular';
import { generatedFiles, HEADER, importPath, referenceTo } from './generated-names';
import { requestFor } from '../inspect';
import { exportNameOf, RELATIVE, typedCopy } from './typed-copy';

/** Contents by path, or why the source cannot be described. */
export type Declarations = { files: Map<string, string> } | { problem: string };

const hasExportAssignment = ({ program }: Parsed): boolean =>
  program.body.some(({ type }: Node) => type === 'TSExportAssignment');

/** TypeScript cannot add to a module whose exports are one assigned value. */
function isAssignedWhole(parsed: Parsed): boolean {
  const assignsExports = parsed.exportAssignments.some(({ left }) => isModuleExports(left));
  return (parsed.format === 'commonjs' && assignsExports) || hasExportAssignment(parsed);
}

const isModule = (parsed: Parsed): boolean =>
  parsed.format === 'module' || parsed.exportAssignments.length > 0 || hasExportAssignment(parsed);

/** A constant's type is its one value, which would forbid replacing it. */
function memberType({ name, kind }: ListedBinding): string {
  if (kind === 'global') return `typeof globalThis extends { ${name}: infer T } ? T : any`;
  return `Widened<typeof copy.${exportNameOf(name)}>`;
}

const WIDENED = `type Widened<T> = 0 extends 1 & T ? any : [T] extends [boolean] ? boolean : IsUnion<T> extends true ? T : T extends number ? number : T extends string ? string : T extends bigint ? bigint : T;
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;`;

function joining(
  parsed: Parsed,
  open: ListedBinding[],
  key: string,
  original: string,
  copy: string,
): string {
  const members = open.map((each) => `  ${each.name}: ${memberType(each)};\n`).join('');
  const head = `import * as copy from ${literal(copy)};\n${WIDENED}\ninterface Bindings {\n${members}}\n`;
  // A marker among the exports would show in `keyof` and `Object.values`, so the module is listed.
  const listing = `import 'expropriate';\ndeclare module 'expropriate' {\n  interface ListedModules {\n    ${literal(key)}: [typeof import(${literal(original)}), Bindings];\n  }\n}\n`;
  // An alias carries every meaning of a name: value, type and namespace.
  const published = open
    .filter(({ publishAs }) => publishAs !== undefined)
    .map(({ name, publishAs }) => `  export import ${publishAs} = copy.${exportNameOf(name)};\n`);
  if (published.length === 0 || isAssignedWhole(parsed)) return head + listing;
  return `${head}${listing}import ${literal(original)};\ndeclare module ${literal(original)} {\n${published.join('')}}\n`;
}

const nameIn = (manifest: string): string =>
  (JSON.parse(readText(manifest)?.trim() || '{}') as { name?: string }).name ?? '';

export function declarationsFor(project: Project, file: string, out: string): Declarations {
  let request: ReturnType<typeof requestFor>;
  try {
    request = requestFor(file);
  } catch (error) {
    return { problem: (error as Error).message };
  }
  const result = addAccessors({ ...request, ...project.rulesFor(file), wantsOutline: true });
  const files = new Map<string, string>();
  if (result.skipped !== undefined) {
    return result.unparsable ? { problem: result.skipped } : { files };
  }
  const { code, format, dialect, findPackage } = request;
  const parsed = parseLeniently(code, format, dialect!, findPackage);
  // A script has nothing to import, and a copy of it would declare its globals twice.
  if (!isModule(parsed)) return { files };

  // The packages of a workspace may be checked together.
  const manifest = join(project.root, 'package.json');
  const key = `${nameIn(manifest)}:${relativeSpecifier(manifest, file)}`;
  const { copy: copyFile, names: joinFile } = generatedFiles(project.root, out, file);
  const original = importPath(copyFile, file);
  const open = result.bindings.filter(({ name, closedBy }) => !closedBy && !name.startsWith('#'));
  const isTopLevel = ({ name }: ListedBinding): boolean => result.outline!.declared.includes(name);

  function relocate(specifier: string): string {
    if (RELATIVE.test(specifier)) {
      return relativeSpecifier(copyFile, resolve(dirname(file), specifier));
    }
    const isCore = specifier === ANGULAR_CORE && isInAngularWorkspace(project.root);
    return isCore ? coreFrom(copyFile, out) : specifier;
  }
  const copy = typedCopy({
    parsed,
    original,
    names: open.filter(isTopLevel).map(({ name }) => name),
    relocate,
    isTypeScript: Boolean(dialect!.typescript),
  });
  const described = open.map((each): ListedBinding =>
    isTopLevel(each) ? each : { ...each, kind: 'global' },
  );
  files.set(copyFile, `${HEADER}// @ts-nocheck\n${copy}`);
  const references = referenceTo(joinFile, file) + referenceTo(joinFile, copyFile);
  const joined = joining(parsed, described, key, original, importPath(joinFile, copyFile));
  files.set(joinFile, `${HEADER}// @ts-nocheck\n${references}${joined}`);
  return { files };
}
