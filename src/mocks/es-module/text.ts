// The text of an ES module that has a given shape. Its values reach it through a function, never as text.
import { literal } from '../../transform/literals';
import type { Attributes } from '../modules';
import type { Shape } from '../routes/types';

export interface GeneratedShape extends Shape {
  /** Its parcel is shown its `import.meta`. */
  givesMeta?: boolean;
}

interface Surroundings {
  /** An expression for the function that sets its variables. */
  parcel: string;
  /** The specifier by which it imports the real module. */
  real: string;
}

export function objectText(attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => `${literal(key)}: ${literal(value as string)}`,
  );
  return `{ ${pairs.join(', ')} }`;
}

function importsOfReal({ real, passesNames, passesDefault }: Shape, specifier: string): string {
  if (!real) return 'const real = undefined;';

  const attributes = Object.keys(real).length > 0 ? ` with ${objectText(real)}` : '';
  const from = `from ${literal(specifier)}${attributes};`;
  const lines = [`import * as real ${from}`];
  if (passesNames) lines.push(`export * ${from}`);
  if (passesDefault) lines.push(`export { default } ${from}`);
  return lines.join('\n');
}

export function receivingModule(shape: GeneratedShape, { parcel, real }: Surroundings): string {
  const names = shape.names.map(literal);
  const variables = names.map((name, n) => `let value${n}; export { value${n} as ${name} };`);
  const cases = names.map((name, n) => `      case ${name}: value${n} = value; break;`);

  // The brackets around `set` have V8 compile it in the same pass as the module.
  return `${importsOfReal(shape, real)}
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
//# sourceURL=expropriate:generated`;
}
