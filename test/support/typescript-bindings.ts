// The oracle for what a TypeScript file declares.
import ts from 'typescript';

const OPTIONS = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  // Whether JSX uses the import `React` depends on the options, so here it uses none.
  jsx: ts.JsxEmit.React,
  jsxFactory: 'noImport',
  jsxFragmentFactory: 'noImport',
  noEmitHelpers: true,
};

function namesIn(node) {
  if (!node) return [];
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isExportDeclaration(node) || ts.isExportAssignment(node)) return [];
  const parts = node.declarationList?.declarations ?? node.elements ?? [];
  return [node.name, node.importClause, node.namedBindings, ...parts].flatMap(namesIn);
}

const parsed = (name, text) => ts.createSourceFile(name, text, ts.ScriptTarget.ESNext);

const isConstEnum = (node) =>
  ts.isEnumDeclaration(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Const;

/** TypeScript erases what is only a type. What the file declares, and still stands after that, is a value. */
export function valueBindings(text, fileName = 'm.ts') {
  // Only this kind of decorator may stand on a parameter.
  const compilerOptions = { ...OPTIONS, experimentalDecorators: true };
  const { outputText } = ts.transpileModule(text, { fileName, compilerOptions });
  const left = new Set(parsed('m.js', outputText).statements.flatMap(namesIn));

  // A whole program inlines a `const enum`, which one file alone cannot.
  const statements = parsed(fileName, text).statements.filter((node) => !isConstEnum(node));
  return [...new Set(statements.flatMap(namesIn))].filter((name) => left.has(name)).sort();
}

export const syntaxErrorsIn = (text, fileName) =>
  parsed(fileName, text).parseDiagnostics.map(({ messageText }) => messageText);
