// Crosses the shape of a dependency with the form of its import, the way in which it is replaced,
// and the way in which the fake is written.
import { SHAPES } from './shapes';

/** What the importer calls, given an expression for the export of that name or for the default. */
const CALLS = {
  query: (reach) => `${reach}()`,
  ask: (reach) => `${reach}()`,
  connect: (reach) => `${reach}()`,
  Client: (reach) => `new (${reach})().send()`,
};

const isDefault = (name) => name === 'default';
const on = (holder, name) => (isDefault(name) ? holder : `${holder}.${name}`);

/** Each gives the importer's head and an expression for an export. `from` is where it finds names. */
const IMPORTS = {
  named: { from: 'names', text: (dep, name) => [`import { ${name} as it } from ${dep};`, 'it'] },
  default: { from: 'onDefault', text: (dep, name) => [`import it from ${dep};`, on('it', name)] },
  namespace: { from: 'names', text: (dep, name) => [`import * as it from ${dep};`, `it.${name}`] },
  'default of the namespace': {
    from: 'onDefault',
    text: (dep, name) => [`import * as it from ${dep};`, on('it.default', name)],
  },
  'import()': { from: 'names', text: (dep, name) => ['', `(await import(${dep})).${name}`] },
};

const REQUIRES = {
  whole: { text: (dep, name) => [`const it = require(${dep});`, on('it', name)] },
  destructured: { text: (dep, name) => [`const { ${name}: it } = require(${dep});`, 'it'] },
  member: { text: (dep, name) => [`const it = require(${dep}).${name};`, 'it'] },
  'lazy require': { text: (dep, name) => ['', on(`require(${dep})`, name)] },
};

/** By what the test means to replace. `keeps` says that the rest of the module stays real. */
const FAKES = {
  query: {
    'by name': { text: (query) => `{ ${query}: fake }`, isByName: true },
    'partial, by name': { text: (query) => `partial({ ${query}: fake })`, keeps: true },
    'on default': {
      text: (query) => `{ default: { ${query}: fake } }`,
      needsDefault: true,
      isPlainDefault: true,
    },
    'partial, on default': {
      isPlainDefault: true,
      text: (query) => `partial({ default: { ${query}: fake } })`,
      keeps: true,
      needsDefault: true,
    },
    'nested on default': {
      text: (query) => `partial({ default: partial({ ${query}: fake }) })`,
      keeps: true,
      needsDefault: true,
    },
    auto: { text: () => 'auto(() => fake)', keeps: true, isAuto: true },
  },
  main: {
    whole: { text: (main) => `${main}Fake` },
    'partial, whole': { text: (main) => `partial(${main}Fake)`, keeps: true, needsDefault: true },
    'as default': { text: (main) => `{ default: ${main}Fake }` },
    'partial, as default': {
      text: (main) => `partial({ default: ${main}Fake })`,
      keeps: true,
      needsDefault: true,
    },
    'partial, under its other name': {
      text: (main) => `partial({ ${main}: ${main}Fake })`,
      keeps: true,
    },
  },
  send: {
    'nested in the prototype': {
      text: () => 'partial({ Client: partial({ prototype: partial({ send: fake }) }) })',
      keeps: true,
    },
    auto: { text: () => 'auto(() => function () { return fake(); })', keeps: true, isAuto: true },
  },
};

/** The names under which an importer can reach what the test replaces. */
function routesTo(target, { main }) {
  if (target === 'query') return ['query', 'ask'];
  if (target === 'main') return main ? ['default', main] : [];
  return main === 'Client' ? ['Client', 'default'] : ['Client'];
}

/** Whether an importer of this form finds that name on a dependency of this shape. */
function isThere(shape, form, name) {
  const from = form.from ?? (shape.commonJs || shape.builtin ? 'onDefault' : 'names');
  if (!isDefault(name)) return Boolean(shape[from]?.includes(name));
  const takesItByName = form === REQUIRES.destructured || form === REQUIRES.member;
  // `require` of an ES module gives a namespace, and not its default.
  return form.from ? from === 'onDefault' : !takesItByName && from === 'onDefault';
}

/** The ordinary cases must work, and with no warning. The others may also be refused, or warn. */
function isOrdinary({ shape, form, name, target, fake, way }) {
  if (way === 'replace') return false;
  const isOnExports = !form.from || form.from === 'names';
  // A plain value that is given as the default has no other names than its own.
  const isOnGivenDefault = !isOnExports && !isDefault(name);
  if (fake.isPlainDefault && isOnGivenDefault && name !== 'query') return false;
  if (target === 'main' && isOnGivenDefault) return false;

  if (way !== 'replaceImports') {
    if (fake.isByName) return name === 'query' && (isOnExports || !shape.esm);
    return Boolean(fake.keeps);
  }

  // In place, a fake can go only where the module's own imports lead.
  if (form === IMPORTS['import()']) return false;
  if (fake.isAuto) return true;
  const holdsOneValue = [IMPORTS.named, REQUIRES.destructured, REQUIRES.member].includes(form);
  if (fake.needsDefault) return !holdsOneValue;
  if (!fake.keeps && !fake.isByName) return false;
  const written = { query: 'query', main: shape.main, send: 'Client' }[target];
  return name === written;
}

/** `can` says which shapes and ways a set-up has, and whether its sources use `require`. */
export function* everyCase(can) {
  const forms = can.requires ? REQUIRES : IMPORTS;
  for (const [shapeName, shape] of Object.entries(SHAPES).filter(([, each]) => can.load(each))) {
    for (const [target, fakes] of Object.entries(FAKES)) {
      for (const [formName, form] of Object.entries(forms)) {
        const names = routesTo(target, shape).filter((name) => isThere(shape, form, name));
        for (const [fakeName, fake] of Object.entries(fakes)) {
          if (fake.needsDefault && !shape.onDefault) continue;
          for (const way of can.ways) {
            // `replace` takes the names of a project file's bindings.
            const hasBinding = !shape.builtin && shape.names.includes('query');
            if (way === 'replace' && !(fake.isByName && hasBinding)) continue;
            for (const name of names) {
              const title = [shapeName, `${formName} of ${name}`, way, `${target} ${fakeName}`];
              const one = { shape, form, name, target, fake, way };
              yield { ...one, title: title.join(' / '), isOrdinary: isOrdinary(one) };
            }
          }
        }
      }
    }
  }
}

/** The text of the module that imports the dependency, and of the fake for it. */
export function textsOf({ shape, form, name, target, fake }, specifier) {
  const real = (each) => (each === 'query' && shape.query) || each;
  const [head, reach] = form.text(`'${specifier}'`, real(name));
  const call = CALLS[isDefault(name) ? shape.main : name](reach);
  return {
    importer: `// @expropriate intrusive\n${head}\nconst probe = async () => ${call};\nexport { probe };`,
    fake: fake.text(target === 'main' ? shape.main : real('query')),
  };
}
