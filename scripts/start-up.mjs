// The rules of the build and of the linter that keep the start of the hook short.
// docs/code-cache.md gives the reason for each, and what it saves.
import { resolve } from 'node:path';
import { parse } from 'acorn';
import MagicString from 'magic-string';

const UNCACHED = 'hosts/node/code-cache/uncached';

/** A chunk holds these files of src/ and all that they import, less what an earlier chunk has. */
const ROOTS_OF_CHUNKS = {
  uncached: [UNCACHED],
  start: ['hosts/node/code-cache/start'],
  base: [
    'build',
    'protocol',
    'config/selection',
    'hosts/deno/runner',
    'hosts/jest/runner',
    'hosts/node/engine',
    'hosts/node/hooks/esm/chain',
    'hosts/vite/vitest',
    'transform/dialect',
    'transform/literals',
    'transform/analyse/marks',
    'transform/emit/edits',
  ],
  pipeline: [
    'pipeline/transform-file',
    'pipeline/project',
    'pipeline/steps',
    'pipeline/source-maps/write',
  ],
  hooks: ['hosts/node/hooks/register'],
  api: ['runtime/api', 'mocks/replace-imports', 'hosts/runners', 'hosts/node/lookup/host'],
};

export const CHUNKS = Object.entries(ROOTS_OF_CHUNKS).map(([name, roots], index, all) => {
  const files = roots.map((root) => resolve(import.meta.dirname, `../src/${root}.ts`));
  return { name, test: (id) => files.includes(id), priority: all.length - index };
});

/** The name and the variable in `Object.defineProperty(exports, 'name', { get() { return variable } })`. */
function exportOf({ expression }) {
  if (expression?.callee?.property?.name !== 'defineProperty') return undefined;
  const [target, name, descriptor] = expression.arguments;
  const getter = descriptor.properties?.find(({ key }) => key.name === 'get');
  const returned = getter?.value.body.body[0].argument;
  if (target.name !== 'exports' || returned?.type !== 'Identifier') return undefined;
  return { name: name.value, variable: returned.name };
}

/** Rolldown gives each export of a shared chunk a getter, in case it is assigned later. Ours never are. */
export const plainExports = {
  name: 'plain-exports',
  renderChunk(code, { isEntry }) {
    if (isEntry) return null;
    const editor = new MagicString(code);
    for (const statement of parse(code, { ecmaVersion: 'latest' }).body) {
      const { name, variable } = exportOf(statement) ?? {};
      if (name) editor.update(statement.start, statement.end, `exports.${name} = ${variable};`);
    }
    return editor.toString();
  },
};

export const START_UP_LINT = {
  /** These never go through the code cache. */
  ignores: ['src/cli/**', 'src/hosts/bun/**', `src/${UNCACHED}.ts`],
  syntax: [
    {
      selector: 'ImportExpression',
      message: 'A cached script cannot import: see docs/code-cache.md.',
    },
    {
      selector: 'ExportNamedDeclaration > VariableDeclaration[kind!="const"]',
      message: 'The build copies each export once: see docs/code-cache.md.',
    },
  ],
};
