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
    'protocol',
    'config/log',
    'hosts/node/engine',
    'hosts/node/hooks/esm/chain',
    'hosts/common/tell-command',
    'hosts/common/switch-warning',
    'hosts/common/variables',
    'pipeline/known-result',
    'pipeline/project',
    'pipeline/steps',
    'transform/literals',
  ],
  hooks: ['hosts/node/hooks/register'],
  common: [
    'config/caller',
    'errors',
    'hosts/deno/runner',
    'hosts/jest/runner',
    'hosts/vite/runner',
    'mocks/modules',
    'shared/sets',
    'transform/dialect',
    'transform/analyse/marks',
  ],
  pipeline: ['pipeline/transform-file', 'pipeline/source-maps/write'],
  offsets: ['coverage/inspector', 'coverage/runner-scripts'],
  coverage: ['hosts/node/transform', 'hosts/node/coverage/start'],
  cells: ['hosts/node/publishing'],
  api: ['runtime/api', 'mocks/replace-imports', 'hosts/runners', 'hosts/node/lookup/platform'],
  mocks: ['copies/index', 'mocks/es-module/text'],
};

export const CHUNKS = Object.entries(ROOTS_OF_CHUNKS).map(([name, roots], index, all) => {
  const files = roots.map((root) => resolve(import.meta.dirname, `../src/${root}.ts`));
  return { name, test: (id) => files.includes(id), priority: all.length - index };
});

/** The name and the variable in `exports.name = variable`, or in a getter that `exports` is given. */
function exportOf({ expression }) {
  if (expression?.left?.object?.name === 'exports') {
    return { name: expression.left.property.name, variable: expression.right.name };
  }
  if (expression?.callee?.property?.name !== 'defineProperty') return undefined;
  const [target, name, descriptor] = expression.arguments;
  const getter = descriptor.properties?.find(({ key }) => key.name === 'get');
  const returned = getter?.value.body.body[0].argument;
  if (target.name !== 'exports' || returned?.type !== 'Identifier') return undefined;
  return { name: name.value, variable: returned.name };
}

/**
 * Rolldown gives each export of a shared chunk a getter, in case it is assigned later. Ours never are.
 * With no prototype, V8 makes one table of them, and not a hidden class for each name.
 */
export const plainExports = {
  name: 'plain-exports',
  renderChunk(code, { isEntry }) {
    if (isEntry) return null;
    const editor = new MagicString(code);
    const properties = [];
    for (const statement of parse(code, { ecmaVersion: 'latest' }).body) {
      const { name, variable } = exportOf(statement) ?? {};
      if (!name) continue;
      editor.remove(statement.start - 1, statement.end);
      properties.push(name === variable ? name : `${name}: ${variable}`);
    }
    const table = ['__proto__: null', ...properties].join(',\n\t');
    return `${editor}\nmodule.exports = {\n\t${table}\n};\n`;
  },
};

export const START_UP_LINT = {
  /** These never go through the code cache. */
  ignores: [
    'src/cli/**',
    'src/hosts/bun/**',
    'src/hosts/jest/resolve-as-jest.ts',
    `src/${UNCACHED}.ts`,
  ],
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
