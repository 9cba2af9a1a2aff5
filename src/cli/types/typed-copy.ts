// A copy of a source, for the type checker alone, that exports its private names. TypeScript then
// infers their types as it does for the original, and no compiler API is needed.
import MagicString from 'magic-string';
import { isModuleExports, isNamed, stringValue, walk, type Node } from '../../transform/parse/ast';
import { topLevelDeclarations } from '../../transform/analyse/bindings';
import { declaredBy } from '../../transform/analyse/declarations';
import { noteExports } from '../../transform/analyse/exports';
import type { Parsed } from '../../transform/parse/parser';
import { blanked } from '../../transform/lines';
import { literal } from '../../transform/literals';

export interface CopyPlan {
  parsed: Parsed;
  names: string[];
  /** The specifier by which the copy reaches the original. */
  original: string;
  /** Turns a specifier of the original into one that works from the copy. */
  relocate(specifier: string): string;
  isTypeScript: boolean;
}

/** The export under which the copy offers a binding. */
export const exportNameOf = (name: string): string => `expropriate$${name}`;

const HAS_SOURCE = /^(?:Import(?:Declaration|Expression)|Export\w+Declaration|TSImportType)$/;

/** The places where a specifier stands, in code and in types. */
export function specifierOf(node: Node): Node | undefined {
  const { source, expression, id } = node as unknown as Record<string, Node | undefined>;
  if (HAS_SOURCE.test(node.type)) return source;
  if (node.type === 'CallExpression' && isNamed(node.callee, 'require')) return node.arguments[0];
  if (node.type === 'TSExternalModuleReference') return expression;
  return node.type === 'TSModuleDeclaration' ? id : undefined;
}

export const RELATIVE = /^\.\.?(?:\/|$)/;
const IN_COMMENT = /(\bimport\(\s*|@import\b[^]*?\bfrom\s*)(['"])(\.[^'"]*)\2/g;

function relocateSpecifiers(editor: MagicString, { parsed, relocate }: CopyPlan): void {
  walk(parsed.program, (node) => {
    const holder = specifierOf(node);
    const specifier = stringValue(holder);
    if (specifier === undefined) return;
    const moved = relocate(specifier);
    if (moved !== specifier || RELATIVE.test(specifier)) {
      editor.update(holder!.start, holder!.end, literal(moved));
    }
  });
  for (const { start, end } of parsed.comments) {
    const comment = parsed.text.slice(start, end);
    // The copy's own `@ts-nocheck` must hold, and a reference by path would now lead nowhere.
    const isDirective = /^(?:#!|\/\/\/\s*<reference\s+path|\/\/\s*@ts-check|\/\/# source)/.test(
      comment,
    );
    const moved = isDirective
      ? blanked(comment)
      : comment.replace(
          IN_COMMENT,
          (_, lead: string, __, specifier: string) => lead + literal(relocate(specifier)),
        );
    if (moved !== comment) editor.update(start, end, moved);
  }
}

/**
 * A class with private members is a type of its own in each file that declares it, and so is an
 * enum. So one that is exported is taken from the original, whose instances the tests will pass.
 */
function borrowNominalTypes(editor: MagicString, { parsed, original }: CopyPlan): void {
  if (parsed.format !== 'module') return;
  const declarations = topLevelDeclarations(parsed);
  noteExports(parsed, declarations);
  for (const statement of parsed.program.body as Node[]) {
    const [declared] = declaredBy(statement);
    const [exportedAs] = (declared && declarations.get(declared.name)?.exportedAs) ?? [];
    if (exportedAs === undefined || (declared.kind !== 'class' && declared.kind !== 'enum')) {
      continue;
    }
    const start = Math.min(...declared.tagSites);
    editor.overwrite(
      start,
      statement.end,
      `import { ${exportedAs} as ${declared.name} } from ${literal(original)};`,
    );
  }
}

/** What a file declares for other files must be declared once, by the original. */
function dropAmbientDeclarations(editor: MagicString, { parsed }: CopyPlan): void {
  for (const node of parsed.program.body as Node[]) {
    const isAmbient =
      node.type === 'TSModuleDeclaration' &&
      (node.id.type === 'Literal' || (node as { kind?: string }).kind === 'global');
    if (isAmbient || node.type === 'TSExportAssignment') {
      editor.overwrite(node.start, node.end, ';');
    }
  }
}

export function typedCopy(plan: CopyPlan): string {
  const { parsed, names, isTypeScript } = plan;
  const editor = new MagicString(parsed.text);
  relocateSpecifiers(editor, plan);
  borrowNominalTypes(editor, plan);
  dropAmbientDeclarations(editor, plan);
  if (isTypeScript || parsed.format === 'module') {
    return `${editor}\nexport { ${names.map((name) => `${name} as ${exportNameOf(name)}`).join(', ')} };\n`;
  }
  // TypeScript cannot add exports to a `module.exports` that was assigned, so that is renamed.
  for (const { left } of parsed.exportAssignments) {
    if (isModuleExports(left)) editor.overwrite(left.start, left.end, 'module.original');
  }
  return `${editor}\n${names.map((name) => `exports.${exportNameOf(name)} = ${name};\n`).join('')}`;
}
