// The catalogue of errors. Each says what happened and what to do. docs/errors.md lists the codes.
// A fix that differs between hosts is worded in the host's folder, and passed in.
import { withoutOwnFrames } from './messages/own-frames';
import type { BindingFacts, MemberCause, ReadOnlyCause } from './protocol';
import { withShortPaths } from './messages/short-paths';

export interface ExpropriateError extends Error {
  code: string;
}

function withCode(code: string, message: string, Kind: ErrorConstructor): ExpropriateError {
  const made = withoutOwnFrames(() => new Kind(withShortPaths(message))) as ExpropriateError;
  made.code = `ERR_EXPROPRIATE_${code}`;
  return made;
}

/** The message has the code too, since the report of a runner shows nothing else of an error. */
const error = (code: string, message: string, Kind: ErrorConstructor = Error): ExpropriateError =>
  withCode(code, `${message} [ERR_EXPROPRIATE_${code}]`, Kind);

const quoted = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(', ');

function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  const isPrimitive = Object(value) !== value;
  return isPrimitive ? String(value) : `of type ${typeof value}`;
}

export const disabled = (fix: string): ExpropriateError =>
  error('DISABLED', `expropriate is off. ${fix}`);

export const missingPlugin = (runner: string, fix: string): ExpropriateError =>
  outOfReach(
    'this module',
    `${runner} loaded it, and expropriate has transformed nothing there. ${fix}`,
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

export const notCurrent = (id: string): ExpropriateError =>
  outOfReach(id, 'an import would now give a new instance, or a mock. Pass the one you mean.');

export const ambiguous = (ids: string[], better = 'the specifier'): ExpropriateError =>
  error('AMBIGUOUS', `More than one module matches: ${ids.join(', ')}. Pass ${better} of one.`);

export function noBinding(
  name: string,
  owner: string,
  nearest: string[],
  hint = `A global, a #member or a name inside a wrapper needs ${INTRUSIVE}.`,
): ExpropriateError {
  const near = nearest.length > 0 ? ` The nearest names are ${quoted(nearest)}.` : '';
  return error('NO_BINDING', `${owner} has no binding '${name}'.${near} ${hint}`, ReferenceError);
}

export const closedBinding = (name: string, owner: string, closedBy: string): ExpropriateError =>
  error(
    'NO_BINDING',
    `'${name}' in ${owner} is closed by ${closedBy}. Put '// @expropriate' above it.`,
    ReferenceError,
  );

export const notRun = (name: string, owner: string): ExpropriateError =>
  error(
    'NOT_RUN',
    `'${name}' in ${owner} is inside a function that has not run. Call that function first.`,
  );

const INTRUSIVE = `'// @expropriate intrusive' in that file, or the option "intrusive" in package.json`;

const READ_ONLY: Record<ReadOnlyCause | 'shape' | 'default' | 'passed-on' | 'no-effect', string> = {
  'import-call': "it is loaded by import(). Use load(specifier, { mocks }), or the runner's mocks.",
  'no-effect': 'the module would go on reading the real value. Use load(specifier, { replace }).',
  import: `it is an import. That needs ${INTRUSIVE}, or load(specifier, { mocks }).`,
  default: `it is a default export that names no declaration. That needs ${INTRUSIVE}.`,
  'passed-on':
    'it comes from a module that is out of reach or mocked, or it is a copy. Replace it where it is declared, or use load(specifier, { mocks }).',
  using: "it is declared with 'using'. Replace its methods instead.",
  enum: 'it is an enum, which compilers inline. Replace what reads it instead.',
  'assigned-const':
    "the module assigns to that const, which must go on throwing. Use 'let' instead.",
  derived: 'it is derived from other state. Write that state instead.',
  shape: 'it cannot be deleted or made a getter. Assign a value instead.',
};

const READ_ONLY_MEMBER: Record<MemberCause, string> = {
  method: 'JavaScript does not let a private method be replaced. Replace what it calls instead.',
  getter: 'it has no setter. Replace what it reads instead.',
};

export const cannotReplace = (name: string, owner: string, why: string): ExpropriateError =>
  error('READ_ONLY', `Cannot replace '${name}' in ${owner}: ${why}`, TypeError);

export const readOnly = (
  name: string,
  owner: string,
  cause: keyof typeof READ_ONLY,
): ExpropriateError => cannotReplace(name, owner, READ_ONLY[cause]);

export const readOnlyBinding = (
  { name, readOnly: cause, refusal }: BindingFacts,
  owner: string,
): ExpropriateError => cannotReplace(name, owner, refusal ?? READ_ONLY[cause as ReadOnlyCause]);

export const readOnlyMember = (name: string, owner: string, cause: MemberCause): ExpropriateError =>
  cannotReplace(name, owner, READ_ONLY_MEMBER[cause]);

export const noImport = (
  what: string,
  owner: string,
  known: string[],
  fix?: string,
): ExpropriateError =>
  error(
    'NO_IMPORT',
    `${owner} has no import of ${what}. Use one that it has: ${quoted(known) || 'none'}.${fix ? ` ${fix}` : ''}`,
  );

export const needsNodeLoader = (name: string, fix: string): ExpropriateError =>
  error('NEEDS_NODE_LOADER', `${name}() cannot load modules here. ${fix}`);

/** `runner` is its name and its version. */
export const unknownRunner = (runner: string, sign: string): ExpropriateError =>
  needsNodeLoader(
    'load',
    `${runner} loads its modules in a way that expropriate does not know: ${sign}. Update expropriate, or use replaceImports().`,
  );

export const needsVmModules = (): ExpropriateError =>
  needsNodeLoader('load', 'For import(), start Node with --experimental-vm-modules.');

export const unresolvedModule = (
  specifier: string,
  from: string,
  why: string,
  fix = '',
): ExpropriateError =>
  error(
    'UNRESOLVED',
    `'${specifier}' does not resolve from ${from} (${why}). Write it as an import in that file would, or pass 'from'.${fix && ` ${fix}`}`,
  );

export const resolvedOtherwise = (specifier: string, file: string): ExpropriateError =>
  error(
    'UNRESOLVED',
    `mock() cannot wait for the async resolver, which takes '${specifier}' for ${file}. Give mock() the path of that file, or use load().`,
  );

export const unresolvedKey = (key: string, module: string, fix = ''): ExpropriateError =>
  error(
    'UNRESOLVED',
    `The mock key '${key}' does not resolve from ${module}. Write it as that module would, or wrap the value in virtual() if no such module exists.${fix && ` ${fix}`}`,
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
  fix = `Remove or rename it${nearest.length > 0 ? `; the nearest exports are ${quoted(nearest)}` : ''}.`,
): ExpropriateError =>
  error(
    'UNKNOWN_EXPORT',
    `The mock '${key}' for ${module} has '${name}', which the real module does not export. ${fix}`,
  );

export const missingExport = (
  key: string,
  importer: string,
  name: string,
  fix = 'Add it to the mock, or wrap the mock in partial() to keep the real one.',
): ExpropriateError =>
  error(
    'MISSING_EXPORT',
    `${importer} imports '${name}' from '${key}', and the mock lacks it. ${fix}`,
  );

export const mockWithoutValue = (specifier: string): ExpropriateError =>
  error(
    'BAD_ARGUMENT',
    `mock('${specifier}') needs a second argument. Give the exports, or auto(makeDouble) to double each function, as in auto(() => mock.fn()), or redirect() for the file in __mocks__.`,
    TypeError,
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

export const replacedElsewhere = (
  name: string,
  module: string,
  kind: string,
  from?: string,
): ExpropriateError =>
  error(
    'READ_ONLY',
    `'${name}' cannot be in 'replace', because in ${module} it is ${kind === 'global' ? "a global. Put it in 'globals'" : `an import. Put '${from}' in 'mocks'`}.`,
    TypeError,
  );

export const misplacedHelper = (helper: string, key: string, why: string): ExpropriateError =>
  error('BAD_ARGUMENT', `${helper}() cannot work for '${key}': ${why}`, TypeError);

export const helperInPlace = (helper: string, name: string): ExpropriateError =>
  misplacedHelper(
    helper,
    name,
    'a binding takes a plain value. Give that, or use replaceImports().',
  );

export const aliasedGlob = (key: string): ExpropriateError =>
  error(
    'UNRESOLVED',
    `The mock key '${key}' is a glob, which matches the paths of files and does not follow aliases. Write it from the project's root, or start it with './'.`,
  );

export const liveExport = (key: string, name: string): ExpropriateError =>
  error(
    'READ_ONLY',
    `Cannot replace '${name}' on the double of '${key}': it is a live binding of the real module. Name it in partial(), and it can be written later too.`,
    TypeError,
  );

export const declaredGlobal = (name: string, module: string): ExpropriateError =>
  error(
    'BAD_ARGUMENT',
    `'${name}' cannot be in 'globals', because ${module} declares or imports that name. Use 'mocks' for an import, and 'replace' for a declaration.`,
    TypeError,
  );

export const cannotCopy = (file: string, why: string): ExpropriateError =>
  error('CANNOT_COPY', `Cannot make a copy of ${file}: ${why}`);

export const behindRunnersMock = (file: string, fake: string): ExpropriateError =>
  cannotCopy(
    file,
    `the runner's own mock of it runs shared modules, in which the fake for '${fake}' would have no effect. Move that mock into the load's own, as auto(fn), partial() or redirect(), or give it a factory that loads nothing.`,
  );

export function proxyquireMisuse(message: string): ExpropriateError {
  const made = withCode('BAD_ARGUMENT', message, Error);
  made.name = 'ProxyquireError';
  return made;
}
