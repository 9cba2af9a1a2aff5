// The small ES modules that stand around a copy. Values reach them from a parcel, never as text.
import { REGISTRY_NAME } from '../../protocol';
import { literal } from '../../transform/text';
import { REAL, SCHEME, type Attributes, type Shape } from './protocol';

const HOOKS = `${REGISTRY_NAME}.hooks`;

const objectText = (attributes: Attributes): string =>
  `{ ${Object.entries(attributes)
    .map(([key, value]) => `${literal(key)}: ${literal(value!)}`)
    .join(', ')} }`;

function importsOfReal({ real, passesNames, passesDefault }: Shape): string[] {
  if (!real) return ['const real = undefined;'];
  const from = `from ${literal(REAL)}${Object.keys(real).length > 0 ? ` with ${objectText(real)}` : ''};`;
  return [
    `import * as real ${from}`,
    passesNames ? `export * ${from}` : '',
    passesDefault ? `export { default } ${from}` : '',
  ];
}

/** A module of that shape, whose variables are set by the parcel under `key`. Brackets around `set` have V8 compile it in the same pass. */
export function parcelModule(key: string, shape: Shape): string {
  const each = (line: (name: string, local: string) => string): string =>
    shape.names.map((name, index) => line(literal(name), `value${index}`)).join('\n');
  return `${importsOfReal(shape).join('\n')}
${each((name, local) => `let ${local}; export { ${local} as ${name} };`)}

${HOOKS}.parcels.get(${literal(key)})({
  names: [${shape.names.map(literal).join(', ')}],
  real,
  ${shape.givesMeta ? 'meta: import.meta,' : ''}
  set: (function (name, value) {
    switch (name) {
${each((name, local) => `      case ${name}: ${local} = value; break;`)}
    }
  }),
});
//# sourceURL=${SCHEME}generated`;
}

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
