// Which mock answers a request, and the notes from which its undo learns who holds it. Node resolves
// imports on a thread of their own, so all here is plain data, and that thread keeps a ledger too.
import { isOwnFile } from '../../config/own-files';
import type { Request, Target } from '../../mocks/modules';
import type { KeyRule } from '../../mocks/plan/key-rules';
import type { Shape } from '../../mocks/routes/types';
import { addUnder } from '../../shared/sets';

export interface MockRule {
  rule: KeyRule;
  /** The files that it redirects to. Such a file may wrap the real module, and so gets the real one. */
  redirectTargets: string[];
  /** Present with the option `imports`. It is empty for `missing()`. */
  imports?: { module?: ModuleOfMock };
}

export interface ModuleOfMock {
  shape: Shape;
  /** The module that it stands on. */
  real?: Target;
  /** It is a Proxy, to be asked for whatever an importer needs. */
  answersAnyName: boolean;
}

export type ImportEdge = [file: string, importer: string];

/** What happened while one mock was in force. An ES module that has a query may go by its URL. */
export interface History {
  /** The files that got the mock. */
  takers: string[];
  imports: ImportEdge[];
  /** The files that were loaded, from a loader that cannot list its instances. */
  loaded: string[];
}

export const NO_HISTORY: History = { takers: [], imports: [], loaded: [] };

export interface Ledger<Mock> {
  /** The result ends it. */
  start(mock: Mock): () => History;
  isEmpty(): boolean;
  /** Notes a request, and gives the newest mock that answers it, if one does. */
  answer(request: Request, importer?: string): Mock | undefined;
  noteImport(file: string, importer: string): void;
  noteLoaded(file: string): void;
}

interface Settings<Mock> {
  matches(mock: Mock, request: Request): boolean;
  /** What a module goes by in the history. */
  nameOf(target: Target): string;
}

interface Page<Mock> {
  mock: Mock;
  takers: Set<string>;
  /** By file. */
  importers: Map<string, Set<string>>;
  loaded: Set<string>;
}

function historyOf({ takers, importers, loaded }: Page<unknown>): History {
  const imports = [...importers].flatMap(([file, each]) =>
    [...each].map((importer): ImportEdge => [file, importer]),
  );
  return { takers: [...takers], imports, loaded: [...loaded] };
}

function reaches({ imports, redirectTargets }: MockRule, { via, importer }: Request): boolean {
  const takesThisWay = via === 'require' || imports !== undefined;
  return takesThisWay && !redirectTargets.includes(importer);
}

export function createLedger<Mock extends MockRule>({
  matches,
  nameOf,
}: Settings<Mock>): Ledger<Mock> {
  /** Newest first. */
  let pages: Page<Mock>[] = [];

  function start(mock: Mock): () => History {
    const page: Page<Mock> = { mock, takers: new Set(), importers: new Map(), loaded: new Set() };
    pages = [page, ...pages];
    return () => {
      pages = pages.filter((each) => each !== page);
      return historyOf(page);
    };
  }

  function noteImport(file: string, importer: string): void {
    for (const { importers } of pages) addUnder(importers, file, importer);
  }

  function answer(request: Request, importer = request.importer): Mock | undefined {
    if (isOwnFile(request.importer)) return undefined;
    const page = pages.find(({ mock }) => reaches(mock, request) && matches(mock, request));
    page?.takers.add(importer);

    // The module behind a double runs too, and may bring another mock to the importer.
    const behind = request.via === 'import' ? page?.mock.imports?.module?.real : undefined;
    const imported = page ? behind : request.target;
    if (imported) noteImport(nameOf(imported), importer);
    return page?.mock;
  }

  return {
    start,
    answer,
    noteImport,
    isEmpty: () => pages.length === 0,
    noteLoaded(file) {
      for (const { loaded } of pages) loaded.add(file);
    },
  };
}
