// Generated TypeScript modules, each with what the language says that a write to it must do.
import fc from 'fast-check';

/** Each gives a statement, the expression that uses it, and the export that it names. */
const IMPORTS = [
  (local, from) => [`import { value as ${local} } from '${from}';`, local, 'value'],
  (local, from) => [`import ${local} from '${from}';`, local, 'default'],
  (local, from) => [`import { default as ${local} } from '${from}';`, local, 'default'],
  (local, from) => [`import * as ${local} from '${from}';`, `${local}.value`, 'value'],
  (local, from) => [
    `import { default as ${local}Unused, default as ${local} } from '${from}'; void ${local}Unused;`,
    local,
    'default',
  ],
  (local, from) => [
    `import ${local}, { type Shape as ${local}Shape } from '${from}';`,
    local,
    'default',
  ],
];

const USES = [
  (name) => `${name}()`,
  (name) => `${name}\`\``,
  (name) => `${name}?.()`,
  (name) => `(0, ${name})()`,
  (name) => `[${name}][0]()`,
  (name) => `(Math.PI > 3 ? ${name} : null)()`,
  (name) => `(null ?? ${name})()`,
  (name) => `((given = ${name}) => given())()`,
  (name) => `(() => ${name})()()`,
  (name) => `new (class { field = ${name}; })().field()`,
  (name) => `(${name} as Function)()`,
  (name) => (name.includes('.') ? `${name}()` : `({ ${name} }).${name}()`),
];

// A write to a name must show in these places and in no other. `own x` is the variable as the
// module's code sees it, and `out x` is the export. A write with no places must be refused.
const kept = (name) => ({ [name]: [`own ${name}`] });
const exported = (name) => ({ [name]: [`own ${name}`, `out ${name}`] });
const renamed = (name, alias) => {
  const places = [`own ${name}`, `out ${alias}`];
  return { [name]: places, [alias]: places };
};

const DECLARATIONS = [
  (name) => [`const ${name} = 1;`, kept(name)],
  (name) => [`var ${name};`, kept(name)],
  (name) => [`async function ${name}() {}`, kept(name)],
  (name) => [`const { a: ${name} = 1 } = { ...{ a: 2 } };`, kept(name)],
  (name) => [`export let ${name} = 1;`, exported(name)],
  (name) => [`export const ${name} = () => 1;`, exported(name)],
  (name) => [`export function ${name}() {}`, exported(name)],
  (name) => [`export class ${name} { static field = 1; }`, exported(name)],
  (name) => [`export const { a: ${name} } = { a: 2 };`, exported(name)],
  (name) => [`const ${name} = 1; export { ${name} };`, exported(name)],
  (name) => [`let ${name} = 1; export { ${name} as ${name}As };`, renamed(name, `${name}As`)],
  (name) => [`function ${name}() {} export { ${name} as ${name}As };`, renamed(name, `${name}As`)],
  (name) => [
    `const ${name} = {}; export const ${name}Copy = ${name};`,
    { ...kept(name), ...exported(`${name}Copy`) },
  ],
  (name) => [`enum ${name} { A }`, { [name]: [] }],
  (name) => [`export enum ${name} { A = 'a' }`, { [name]: [] }],
  (name) => [`interface ${name} {} type ${name}Type = ${name};`, {}],
];

const copied = (name) => ({ ...kept(name), default: ['out default'] });
const DEFAULTS = [
  () => ['', {}],
  (name) => [`const ${name} = () => 1; export default ${name};`, copied(name)],
  (name) => [`function ${name}() {} export default ${name};`, copied(name)],
  (name) => [`class ${name} {} export default ${name};`, copied(name)],
  (name) => [`export default function ${name}() {}`, renamed(name, 'default')],
  (name) => [`export default class ${name} {}`, renamed(name, 'default')],
  (name) => [`const ${name} = 1; export { ${name} as default };`, renamed(name, 'default')],
  (name) => [`function ${name}() {} export { ${name} as default };`, renamed(name, 'default')],
];

/** A user's names, of which a compiler would give each to something of its own in such a module. */
const LOOK_ALIKES = [
  ...['__name', '__defProp', '__export', 'import_dep0', 'm_exports', 'm_default'],
  ...['_default', '_export', '_dep0', '_interopRequireDefault', '_interop_require_default'],
  ...['_a', 'default_1', 'dep0_1', 'retries_default'],
];
const NAMES = [...LOOK_ALIKES, ...LOOK_ALIKES.map((_, index) => `own${index}`)];

const some = (list, maxLength) => fc.array(fc.constantFrom(...list), { minLength: 1, maxLength });

const PLANS = fc.record({
  imports: fc.array(fc.tuple(fc.constantFrom(...IMPORTS), fc.nat(1), some(USES, 4)), {
    minLength: 1,
    maxLength: 4,
  }),
  declarations: some(DECLARATIONS, 5),
  ending: fc.constantFrom(...DEFAULTS),
  names: fc.shuffledSubarray(NAMES, { minLength: 6, maxLength: 6 }),
});

function moduleOf({ imports, declarations, ending, names }) {
  const imported = imports.map(([form, dependency, uses], index) => {
    const from = `../dep${dependency}`;
    const [line, value, name] = form(`in${index}`, from);
    return { line, from, name, uses: uses.map((use) => use(value)) };
  });
  const declared = [...declarations, ending].map((form, index) => form(names[index]));

  const writes = Object.assign({}, ...declared.map(([, each]) => each));
  const places = [...new Set(Object.values(writes).flat())];
  const variables = places.filter((each) => each.startsWith('own ')).map((each) => each.slice(4));
  const uses = imported.flatMap((each) => each.uses);
  return {
    imports: imported.map(({ from, name }) => [from, name]),
    uses: uses.length,
    writes,
    places,
    text: [
      ...imported.map(({ line }) => line),
      ...declared.map(([line]) => line),
      `export const own = () => ({ ${variables} });`,
      `export const uses = () => [${uses.join(',\n')}];`,
    ].join('\n'),
  };
}

export const DEPENDENCY = `export interface Shape {}\nexport const value = () => 'real';\nexport default value;`;

/** Each is to be the file `m.ts` of a folder that stands beside `dep0.ts` and `dep1.ts`. */
export const generateModules = (count, seed) =>
  fc.sample(PLANS, { seed, numRuns: count }).map(moduleOf);
