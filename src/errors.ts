// The catalogue of errors. Each says what happened and what to do. docs/errors.md lists the codes.
import type { ReadOnlyCause } from './protocol';

export interface ExpropriateError extends Error {
  code: string;
}

function error(code: string, message: string, Kind: ErrorConstructor = Error): ExpropriateError {
  const made = new Kind(message) as ExpropriateError;
  made.code = `ERR_EXPROPRIATE_${code}`;
  return made;
}

const quoted = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(', ');

function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export const disabled = (): ExpropriateError =>
  error(
    'DISABLED',
    'expropriate is off. Run the tests with: EXPROPRIATE_ENABLE=true node --import expropriate/register --test (or with: npx expropriate run <command>). A bundle needs the variable and the plugin when it is built.',
  );

export const badOption = (
  key: string,
  file: string,
  found: string,
  allowed: string,
): ExpropriateError =>
  error('BAD_OPTION', `Invalid option "${key}" in ${file}: ${found}. Allowed: ${allowed}.`);

export const badArgument = (what: string, expected: string, actual: unknown): ExpropriateError =>
  error('BAD_ARGUMENT', `${what} must be ${expected}, but it is ${describe(actual)}.`, TypeError);

export const outOfReach = (what: string, why: string): ExpropriateError =>
  error('OUT_OF_REACH', `Cannot reach into ${what}: ${why}`);

export const ambiguous = (ids: string[]): ExpropriateError =>
  error(
    'AMBIGUOUS',
    `This value stands for more than one module: ${ids.join(', ')}. Pass the specifier of the one you mean, as in expropriate('./file.js').`,
  );

export function noBinding(name: string, owner: string, nearest: string[]): ExpropriateError {
  const near = nearest.length > 0 ? ` The nearest names are ${quoted(nearest)}.` : '';
  const hint = name.startsWith('#')
    ? "A #member needs a tag or '// @expropriate intrusive', and a compiler target of ES2022 or later."
    : "A global that it uses, or a name inside a wrapper function, needs '// @expropriate intrusive'.";
  return error('NO_BINDING', `${owner} has no binding '${name}'.${near} ${hint}`, ReferenceError);
}

export const closedBinding = (name: string, owner: string, closedBy: string): ExpropriateError =>
  error(
    'NO_BINDING',
    `'${name}' in ${owner} is closed by ${closedBy}. To open it, put '// @expropriate' above its declaration.`,
    ReferenceError,
  );

export const notRun = (name: string, owner: string): ExpropriateError =>
  error(
    'NOT_RUN',
    `'${name}' in ${owner} is declared inside a function that has not run yet. Call that function first.`,
  );

const READ_ONLY: Record<ReadOnlyCause | 'shape', string> = {
  import:
    "it is an import. Add '// @expropriate intrusive' to that file to replace it in place, or get a copy with load(specifier, { mocks }).",
  using: "it is declared with 'using', which cannot be assigned. Stub its methods instead.",
  enum: 'it is an enum, and compilers inline its members. Replace the code that reads it instead.',
  'assigned-const':
    "the module assigns to this const declaration, which must go on throwing. Declare it with 'let', or remove that assignment.",
  method:
    'JavaScript does not let a private method be replaced. Make it a field that holds a function, or replace what it calls.',
  getter: 'it is a private getter with no setter. Write the field that it reads instead.',
  shape: 'a binding cannot be deleted or made a getter. Assign a value, or call restoreAll().',
};

export const readOnly = (
  name: string,
  owner: string,
  cause: keyof typeof READ_ONLY,
): ExpropriateError =>
  error('READ_ONLY', `Cannot replace '${name}' in ${owner}: ${READ_ONLY[cause]}`, TypeError);

export const noImport = (what: string, owner: string, known: string[]): ExpropriateError =>
  error(
    'NO_IMPORT',
    `${owner} has no import of ${what} to replace. Use one of those that it has: ${quoted(known) || 'none'}.`,
  );

export const needsNodeLoader = (name: string): ExpropriateError =>
  error(
    'NEEDS_NODE_LOADER',
    `${name}() needs Node's module loader, which this runner or bundle bypasses. Use replaceImports(module, mocks), or the runner's own mocking (vi.mock, jest.mock).`,
  );

export const unresolvedModule = (specifier: string, from: string, why: string): ExpropriateError =>
  error(
    'UNRESOLVED',
    `'${specifier}' does not resolve from ${from} (${why}). Write it as an import in that file would, or pass 'from'.`,
  );

export const unresolvedKey = (key: string, module: string): ExpropriateError =>
  error(
    'UNRESOLVED',
    `The mock key '${key}' does not resolve from ${module}. Write it as that module would, or wrap the value in virtual() if no such module exists.`,
  );

export const keyFromTest = (key: string, module: string, fixed: string): ExpropriateError =>
  error(
    'UNRESOLVED',
    `The mock key '${key}' resolves from the test file but not from the module under test, ${module}. Keys are written as that module would write them: use '${fixed}'.`,
  );

export const noRedirectTarget = (key: string, module: string, tried: string): ExpropriateError =>
  error(
    'UNRESOLVED',
    `The mock '${key}' for ${module} redirects to ${tried}, which does not resolve. Create it, or pass redirect() a specifier relative to the test.`,
  );

export const duplicateKey = (first: string, second: string, module: string): ExpropriateError =>
  error(
    'BAD_ARGUMENT',
    `The mock keys '${first}' and '${second}' for ${module} name the same module. Keep one of them.`,
    TypeError,
  );

export const unusedMock = (key: string, module: string, deep: boolean): ExpropriateError =>
  error(
    'UNUSED_MOCK',
    `Nothing uses the mock '${key}': ${module} does not import it${deep ? ', nor do its dependencies' : ''}. Remove it, ${deep ? '' : 'set deep: true if a dependency imports it, '}or set allowUnused: true.`,
  );

export const unknownExport = (
  key: string,
  module: string,
  name: string,
  nearest: string[],
): ExpropriateError =>
  error(
    'UNKNOWN_EXPORT',
    `The mock '${key}' for ${module} has '${name}', which the real module does not export. Remove or rename it${nearest.length > 0 ? `; the nearest exports are ${quoted(nearest)}` : ''}.`,
  );

export const missingExport = (key: string, importer: string, name: string): ExpropriateError =>
  error(
    'MISSING_EXPORT',
    `${importer} imports '${name}' from '${key}', and the mock lacks it. Add it to the mock, or wrap the mock in partial() to keep the real one.`,
  );

export const unmocked = (specifier: string, importer: string): ExpropriateError =>
  error(
    'UNMOCKED',
    `${importer} depends on '${specifier}', which strict mode forbids. Add it to 'mocks' or to 'allow'.`,
  );

export const mockMismatch = (
  key: string,
  module: string,
  name: string,
  mockKind: string,
  realKind: string,
): ExpropriateError =>
  error(
    'MOCK_MISMATCH',
    `In the mock '${key}' for ${module}, '${name}' is ${mockKind}, but in the real module it is ${realKind}. Make the mock match.`,
  );

export const declaredGlobal = (name: string, module: string): ExpropriateError =>
  error(
    'BAD_ARGUMENT',
    `'${name}' cannot be in 'globals', because ${module} declares or imports that name. Use 'mocks' for an import, or write it through expropriate(copy).`,
    TypeError,
  );

export const cannotCopy = (file: string, why: string): ExpropriateError =>
  error('CANNOT_COPY', `Cannot make a copy of ${file}: ${why}`);
