// Two lint rules over the imports of src/. Both count types and lazy `require` calls, which the
// published plugins pass over.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, posix, relative, resolve, sep } from 'node:path';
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

function complaintOfPackage(from, specifier, { portable }) {
  const folder = Object.keys(portable).find((each) => from.startsWith(each));
  const isBanned = folder !== undefined && specifier.startsWith(portable[folder]);
  return isBanned && `src/${folder} must work without ${specifier}.`;
}

function complaintOfFloor(from, to, { floors, entries, standAlone }) {
  const [fromFloor, toFloor] = [from, to].map((name) => name.split('/')[0]);
  if (entries.includes(to)) return `Nothing imports the entry ${to}.`;
  const isSharedFile = !floors.includes(toFloor);
  if (entries.includes(from) || fromFloor === toFloor || isSharedFile) return undefined;

  const hasFloorsBelow = floors.includes(fromFloor) && !standAlone.includes(fromFloor);
  const below = hasFloorsBelow ? floors.slice(floors.indexOf(fromFloor) + 1) : [];
  return (
    !below.includes(toFloor) && `src/${fromFloor} may import only: ${below.join(', ') || 'itself'}.`
  );
}

function complaintOfHost(from, to, { hosts }) {
  const [fromHost, toHost] = [from, to].map((name) => /^hosts\/([^/]+)/.exec(name)?.[1]);
  if (!(fromHost in hosts) || !(toHost in hosts)) return undefined;
  if (toHost === fromHost || toHost === 'common') return undefined;
  return !hosts[fromHost].includes(toHost) && `hosts/${fromHost} may not import hosts/${toHost}.`;
}

function complaintOfPrivateFile(from, to, { privateFiles }) {
  const isOutsider = privateFiles.includes(to) && posix.dirname(from) !== posix.dirname(to);
  return isOutsider && `Each field of ${to} has an owner beside it. Call that owner's functions.`;
}

export const rules = {
  'no-circle': ruleOf((file, { target }) => {
    const path = pathBetween(target, file);
    return path && `These files import each other: ${[file, ...path].map(nameOf).join(' > ')}`;
  }),

  direction: ruleOf((file, { specifier, target }, directions) => {
    const from = nameOf(file);
    if (!target) return complaintOfPackage(from, specifier, directions);
    const to = nameOf(target);
    return (
      complaintOfFloor(from, to, directions) ||
      complaintOfHost(from, to, directions) ||
      complaintOfPrivateFile(from, to, directions)
    );
  }),
};
