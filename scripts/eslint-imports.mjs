// Two lint rules over the imports of src/. Both count types and lazy `require` calls, which the
// published plugins pass over.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const SOURCE = resolve(import.meta.dirname, '../src');
const nameOf = (file) => relative(SOURCE, file).split(sep).join('/');

function importsOf(file, text = readFileSync(file, 'utf8')) {
  return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName: specifier, pos }) => {
    const path = resolve(dirname(file), specifier);
    const candidates = specifier.startsWith('.') ? [`${path}.ts`, resolve(path, 'index.ts')] : [];
    return { specifier, pos, target: candidates.find(existsSync) };
  });
}

/** A rule that asks `complaint` about each import of a file. */
const ruleOf = (complaint) => ({
  meta: { schema: false },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, options } = context;
      for (const each of importsOf(filename, sourceCode.text)) {
        const message = complaint(filename, each, options[0]);
        if (message) context.report({ loc: sourceCode.getLocFromIndex(each.pos), message });
      }
    },
  }),
});

function pathBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (from === undefined || seen.has(from)) return undefined;
  seen.add(from);
  for (const { target } of importsOf(from)) {
    const rest = pathBetween(target, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const rules = {
  'no-circle': ruleOf((file, { target }) => {
    const path = pathBetween(target, file);
    return path && `These files import each other: ${[file, ...path].map(nameOf).join(' > ')}`;
  }),

  direction: ruleOf((file, { specifier, target }, { layers, entries, portable }) => {
    const [from, to] = [file, target].map((each) => each && nameOf(each).split('/')[0]);
    const [, banned] =
      Object.entries(portable).find(([path]) => nameOf(file).startsWith(path)) ?? [];
    if (!target) {
      return (
        banned !== undefined &&
        specifier.startsWith(banned) &&
        `This folder must work without ${specifier}.`
      );
    }
    if (entries.includes(from) || from === to) return undefined;
    const isAllowed = to in layers ? layers[from]?.includes(to) : !entries.includes(to);
    return !isAllowed && `src/${from} may import only: ${layers[from]?.join(', ') || 'itself'}.`;
  }),
};
