// How a `mock()` reaches a plain `require`, and notes who required what while it was in force.
import { isOwnFile } from '../../../config/own-files';
import { isWorkingPrivately } from '../../../isolation';
import type { StandingMock } from '../../../copies/mock/ledger';
import type { Request } from '../../../mocks/modules';
import { resolve } from '../lookup/resolve';
import { NodeModule } from '../node-module';
import { takeWishForShared } from './shared';
import { noteMockedChild } from '../../../copies/mock/loaded-modules';
import { addEdge, startHistory, type History } from '../../../copies/mock/undo';

type NodeLoad = typeof NodeModule._load;

interface Interception {
  mock: StandingMock;
  history: History;
}

/** Newest first. */
const active: Interception[] = [];
/** What `Module._load` was, for as long as our wrapper is in its chain. */
let wrappedLoad: NodeLoad | undefined;

const mockingLoad: NodeLoad = function (specifier, parent, ...rest) {
  const load = (): unknown => (wrappedLoad as NodeLoad).call(this, specifier, parent, ...rest);
  const wantsShared = takeWishForShared(specifier);
  const importer = parent?.filename;
  if (active.length === 0 || !importer || isWorkingPrivately()) return load();
  if (wantsShared || isOwnFile(importer)) return load();

  const { target } = resolve(specifier, importer, 'require');
  const request: Request = { specifier, via: 'require', importer, target };
  // Even a module that is mocked may run behind its double, and bring another mock to its importer.
  if (target) {
    for (const { history } of active) addEdge(history, target.id, importer);
  }

  const answering = active.find(({ mock }) => mock.answers(request));
  if (!answering) return load();
  answering.history.takers.add(importer);
  if (target) noteMockedChild(parent, target.id);
  return answering.mock.exportsFor(request);
};

function wrapNodeLoader(): void {
  if (wrappedLoad) return;
  wrappedLoad = NodeModule._load;
  NodeModule._load = mockingLoad;
}

function unwrapNodeLoader(): void {
  // If someone has wrapped ours in turn, it has to stay. With no mock it passes all through.
  if (!wrappedLoad || NodeModule._load !== mockingLoad) return;
  NodeModule._load = wrappedLoad;
  wrappedLoad = undefined;
}

/** The result ends it. */
export function interceptRequires(mock: StandingMock): () => History {
  const interception = { mock, history: startHistory(mock.rule.owner) };
  active.unshift(interception);
  wrapNodeLoader();

  return () => {
    active.splice(active.indexOf(interception), 1);
    if (active.length === 0) unwrapNodeLoader();
    return interception.history;
  };
}
