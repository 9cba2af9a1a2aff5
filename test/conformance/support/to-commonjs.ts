// Rewrites a file that is written for both formats as the CommonJS that a person would write. A
// compiler would add wrappers, and those are not what is under test. Every line keeps its number.
import { parse } from 'acorn';
import MagicString from 'magic-string';

function patternOf(specifiers) {
  const [first] = specifiers;
  if (first.type !== 'ImportSpecifier') return first.local.name;
  return `{ ${specifiers.map(({ imported, local }) => `${imported.name}: ${local.name}`).join(', ')} }`;
}

function rewritten({ type, specifiers, source }) {
  if (type === 'ExportNamedDeclaration') {
    const properties = specifiers.map(({ exported, local }) => `${exported.name}: ${local.name}`);
    return `module.exports = { ${properties.join(', ')} };`;
  }
  const call = `require(${source.raw});`;
  return specifiers.length === 0 ? call : `const ${patternOf(specifiers)} = ${call}`;
}

export function toCommonJs(text) {
  const editor = new MagicString(text);
  for (const node of parse(text, { ecmaVersion: 'latest', sourceType: 'module' }).body) {
    if (node.type === 'ExportDefaultDeclaration') {
      editor.update(node.start, node.declaration.start, 'module.exports = ');
    }
    if (!('specifiers' in node)) continue;
    const lineBreaks = text.slice(node.start, node.end).replace(/[^\n]/g, '');
    editor.update(node.start, node.end, rewritten(node) + lineBreaks);
  }
  return editor.toString();
}

/** In a fixture, an import() that is awaited on the spot stands for a late load in either format. */
export const withLateRequires = (text) => text.replaceAll('await import(', 'await require(');
