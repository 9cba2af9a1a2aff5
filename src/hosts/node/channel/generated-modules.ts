// The small ES modules that stand around a copy. Values reach them from a parcel, never as text.
import type { Attributes } from '../../../mocks/modules';
import { REGISTRY_NAME } from '../../../protocol';
import { literal } from '../../../transform/literals';
import { REAL, SCHEME, type GeneratedShape } from './protocol';

const HOOKS = `${REGISTRY_NAME}.hooks`;

function objectText(attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => `${literal(key)}: ${literal(value as string)}`,
  );
  return `{ ${pairs.join(', ')} }`;
}

function importsOfReal({ real, passesNames, passesDefault }: GeneratedShape): string {
  if (!real) return 'const real = undefined;';

  const attributes = Object.keys(real).length > 0 ? ` with ${objectText(real)}` : '';
  const from = `from ${literal(REAL)}${attributes};`;
  const lines = [`import * as real ${from}`];
  if (passesNames) lines.push(`export * ${from}`);
  if (passesDefault) lines.push(`export { default } ${from}`);
  return lines.join('\n');
}

/** A module of that shape. `parcel` is an expression for the function that sets its variables. */
export function receivingModule(parcel: string, shape: GeneratedShape): string {
  const names = shape.names.map(literal);
  const variables = names.map((name, n) => `let value${n}; export { value${n} as ${name} };`);
  const cases = names.map((name, n) => `      case ${name}: value${n} = value; break;`);

  // The brackets around `set` have V8 compile it in the same pass as the module.
  return `${importsOfReal(shape)}
${variables.join('\n')}

${parcel}({
  names: [${names.join(', ')}],
  real,
  ${shape.givesMeta ? 'meta: import.meta,' : ''}
  set: (function (name, value) {
    switch (name) {
${cases.join('\n')}
    }
  }),
});
//# sourceURL=${SCHEME}generated`;
}

/** The same, with the parcel that the hooks keep under `key`. */
export const parcelModule = (key: string, shape: GeneratedShape): string =>
  receivingModule(`${HOOKS}.parcels.get(${literal(key)})`, shape);

/** CommonJS that hands a `require` back to Node's CommonJS loader, where `mock()` answers it. */
export const requiringModule = (importer: string, id: string): string => `
const Module = process.getBuiltinModule('node:module');
delete Module._cache[__filename];
module.exports = (0, Module.createRequire(${literal(importer)}))(${literal(id)});`;

/** `import()` waits for a module that exports `then`, and so gives whatever that resolves to. */
export const forwardingModule = (
  parentUrl: string,
  specifier: string,
  attributes: Attributes,
): string => `
export function then(resolve, reject) {
  const importAsCopy = ${HOOKS}.importers.get(${literal(parentUrl)});
  importAsCopy(${literal(specifier)}, { with: ${objectText(attributes)} }).then(resolve, reject);
}`;
