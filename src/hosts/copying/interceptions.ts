// The mocks of `mock()` that are in force in a runner, and who imported what in the meantime.
import { toPath } from '../../config/paths';
import type { StandingMock } from '../../copies/mock/ledger';
import type { Request } from '../../mocks/modules';
import { createImporters, type Importers } from './holders';

export interface Interception {
  mock: StandingMock;
  /** The files that got the mock. */
  takers: Set<string>;
  importers: Importers;
}

export interface Interceptions {
  /** The result ends it, and gives what happened. */
  start(mock: StandingMock): () => Interception;
  isEmpty(): boolean;
  /** Notes a request, and gives the mock that answers it, if one does. */
  answer(request: Request): StandingMock | undefined;
}

function answers(mock: StandingMock, request: Request): boolean {
  if (request.via === 'require') return mock.answers(request);
  if (!mock.imports) return false;

  // The target of a redirect may wrap the module that it stands for, and so gets the real one.
  const realUrl = mock.imports.module?.realUrl;
  const isBehindMock = realUrl !== undefined && toPath(realUrl) === request.importer;
  return !isBehindMock && mock.answers(request);
}

export function createInterceptions(): Interceptions {
  /** Newest first. */
  let active: Interception[] = [];

  function start(mock: StandingMock): () => Interception {
    const interception = { mock, takers: new Set<string>(), importers: createImporters() };
    active = [interception, ...active];
    return () => {
      active = active.filter((each) => each !== interception);
      return interception;
    };
  }

  function answer(request: Request): StandingMock | undefined {
    const { importer, target } = request;
    // Even a module that is mocked may run behind its double, and bring another mock to its importer.
    if (target) for (const { importers } of active) importers.note(target.id, importer);

    const answering = active.find(({ mock }) => answers(mock, request));
    answering?.takers.add(importer);
    return answering?.mock;
  }

  return { start, answer, isEmpty: () => active.length === 0 };
}
