// The catalogue of warnings. docs/errors.md lists the codes.
import { withShortPaths } from './messages/short-paths';

export interface Warning {
  code: string;
  message: string;
}

const warning = (code: string, message: string): Warning => ({
  code: `EXPROPRIATE_${code}`,
  message,
});

export const formatWarning = ({ code, message }: Warning): string =>
  `expropriate: warning ${code}: ${withShortPaths(message)}`;

export const nearMiss = (setting: string): Warning =>
  warning('NEAR_MISS', `${setting} leaves expropriate off. Set exactly EXPROPRIATE_ENABLE=true.`);

export const inProduction = (): Warning =>
  warning(
    'IN_PRODUCTION',
    'expropriate is on while NODE_ENV=production. It is for tests: unset EXPROPRIATE_ENABLE.',
  );

export const unsupportedHost = (why: string): Warning =>
  warning('UNSUPPORTED_HOST', `expropriate is off in this process, because ${why}.`);

export const noPlugin = (runner: string, fix: string): Warning =>
  warning(
    'NO_PLUGIN',
    `${runner} ran without expropriate's plugin, so tags and the handle had no effect there. ${fix}`,
  );

export const unknownMark = (at: string, word: string): Warning =>
  warning(
    'UNKNOWN_MARK',
    `${at}: '${word}' means nothing after @expropriate. Use true, false, all, none or intrusive, and put ' -- ' before a remark.`,
  );

export const strayTag = (at: string): Warning =>
  warning(
    'STRAY_TAG',
    `${at}: this tag is attached to nothing. Put it directly above a declaration that exists at run time, or use '@expropriate all' for the whole file.`,
  );

export const tagInUnknownComponent = (at: string): Warning =>
  warning(
    'STRAY_TAG',
    `${at}: this tag has no effect, because the component was compiled to a form that expropriate does not know. It takes Vue 3 or Svelte 5. Move the declaration to a module of its own.`,
  );

export const tagOnExport = (at: string, name: string): Warning =>
  warning('TAG_ON_EXPORT', `${at}: '${name}' is already exported. Remove the tag.`);

export const tagNameTaken = (at: string, name: string): Warning =>
  warning(
    'TAG_NAME_TAKEN',
    `${at}: another binding of this file is named '${name}', so this tag has no effect. Rename one of them.`,
  );

export const notPublished = (at: string, name: string, why: string): Warning =>
  warning(
    'NOT_PUBLISHED',
    `${at}: '${name}' was not made an export, because ${why}. Reach it with expropriate(module).${name}.`,
  );

export const unpublishedImport = (
  importer: string,
  name: string,
  file: string,
  why: string,
): Warning =>
  warning(
    'UNPUBLISHED_IMPORT',
    `${importer} takes '${name}' from ${file}, where it is private: ${why}`,
  );

export const unmatchedInclude = (entry: string, file: string): Warning =>
  warning(
    'UNMATCHED_INCLUDE',
    `the entry ${JSON.stringify(entry)} of the option "include" in ${file} matches no file. Correct it, minding case and blanks, or remove it.`,
  );

export const unreadMarks = (file: string, why: string): Warning =>
  warning('UNREAD_MARKS', `${file}: its marks have no effect, because ${why}`);

export const inexactCoverage = (file: string, why: string): Warning =>
  warning('INEXACT_COVERAGE', `${file}: its coverage figures may be wrong, because ${why}`);

export const leftOutOfCoverage = (what: string, why: string): Warning =>
  warning(
    'INEXACT_COVERAGE',
    `${what}: what this test file runs of it is left out of the coverage report, because ${why}`,
  );

export const unusedGlobal = (name: string, module: string): Warning =>
  warning(
    'UNUSED_GLOBAL',
    `'${name}' in 'globals' has no effect: ${module} never uses that bare name. Remove it, set deep: true if a dependency uses it, or set allowUnused: true.`,
  );

export const unusedMeta = (module: string): Warning =>
  warning(
    'UNUSED_GLOBAL',
    `'meta' has no effect: ${module} never uses import.meta. Remove it, or set allowUnused: true.`,
  );

export const unusedMock = (specifier: string): Warning =>
  warning(
    'UNUSED_MOCK',
    `mock('${specifier}') ended before anything but the test itself used it. It does not reach modules that are loaded already, nor a plain import without { imports: true }: get a copy with load(), or set allowUnused: true.`,
  );

export const lateMock = (specifier: string, holders: string[]): Warning =>
  warning(
    'LATE_MOCK',
    `mock('${specifier}') did not reach what had imported that module before the call: ${holders.join(', ')}. Get a copy with load(), or call mock() first.`,
  );

export const undoneMockHeld = (file: string): Warning =>
  warning(
    'UNDONE_MOCK_HELD',
    `require() gave ${file} with a mock that is undone, since Node never runs an ES module again for require(). Use import() or load().`,
  );

export const unseenWrite = (name: string, owner: string, holder?: string): Warning =>
  warning(
    'UNSEEN_WRITE',
    `no function of ${owner} uses '${name}', and ${holder ? `its export '${holder}' still holds the real value` : 'it is no live export'}. Use load() with mocks or replace.`,
  );

export const notReached = (key: string, where: string): Warning =>
  warning('NOT_REACHED', `the mock '${key}' does not reach ${where}, which gives the real module.`);

export const overwrittenFake = (name: string, module: string): Warning =>
  warning(
    'LOST_FAKE',
    `${module} assigned '${name}' as it loaded, over the value in 'replace'. Replace what it calls to make that value, or mock the import.`,
  );

export const fakeLostInCopy = (names: string[], module: string): Warning =>
  warning(
    'LOST_FAKE',
    `load() made a new instance of ${module}, without what was written to the shared one: ${names.join(', ')}. Put that module in 'mocks', or undo the write first.`,
  );

export const likelyMistake = (key: string, fix: string): Warning =>
  warning('EMPTY_MOCK', `the mock '${key}' has none of the names that are read from it. ${fix}`);

export const getterReadOnce = (key: string, name: string): Warning =>
  warning(
    'GETTER_READ_ONCE',
    `the mock '${key}' has a getter for '${name}', and an import by name reads it only once. Give a value, and change it with expropriate(module), or mocksOf(copy) and partial().`,
  );

export const unknownName = (key: string, name: string): Warning =>
  warning(
    'UNKNOWN_NAME',
    `the partial mock '${key}' has a function '${name}' that the real module lacks, so it replaces nothing. Correct the name.`,
  );

export const opaqueModule = (file: string, why: string): Warning =>
  warning(
    'OPAQUE_MODULE',
    `mocks may not reach what ${file} imports, because ${why}. Mock that module itself.`,
  );
