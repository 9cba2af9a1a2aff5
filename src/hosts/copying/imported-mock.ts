// What an import gets for a `mock()` that has the option `imports`.
import type vm = require('node:vm');
import type { ImportedMock, StandingMock } from '../../copies/mock/ledger';
import type { Receiver, Shape } from '../../mocks/routes/types';
import type { Request } from '../../mocks/modules';
import { namesNeededFrom } from '../../pipeline/on-disk';
import { notFound } from '../../mocks/modules';
import { moduleOfMock } from '../vm/modules';

/** The module that a runner is to make. */
export interface Wanted {
  shape: Shape;
  /** The module that it stands on, and a file from which to import that. */
  real?: { url: string; importer: string };
  fill(receiver: Receiver): void;
}

export type ModuleFor<Module> = (mock: StandingMock, request: Request) => Module;

/** Importers that need the same of one mock get one module, as they would for a file. */
export function keepingModules<Module>(make: (wanted: Wanted) => Module): ModuleFor<Module> {
  const modules = new WeakMap<StandingMock, Map<string, Module>>();

  return (mock, { specifier, importer }) => {
    const { module: described, fill } = mock.imports as ImportedMock;
    if (!described || !fill) throw notFound(specifier, importer, 'import');
    const { shape, realUrl, answersAnyName } = described;
    const { owner } = mock.rule;

    // A Proxy lists nothing, so it is asked for what this importer needs.
    const asked = answersAnyName ? namesNeededFrom(specifier, importer) : [];
    const names = [...new Set([...shape.names, ...asked])];
    const isForTest = importer === owner;
    const wanted: Wanted = {
      shape: { ...shape, names },
      real: realUrl === undefined ? undefined : { url: realUrl, importer: owner },
      fill: (receiver) => fill(receiver, { isForTest }),
    };

    const ofMock = modules.get(mock) ?? new Map<string, Module>();
    const key = `${isForTest} ${names}`;
    const module = ofMock.get(key) ?? make(wanted);
    modules.set(mock, ofMock.set(key, module));
    return module;
  };
}

interface ImportedMocks {
  moduleFor: ModuleFor<vm.Module>;
  /** What the one import of such a module is to lead to, if `importer` is the name of one. */
  realBehind(importer: string): Wanted['real'];
}

/** For a loader that makes its modules with `node:vm`, and names only the importer when it links. */
export function createImportedMocks(context: vm.Context): ImportedMocks {
  const reals = new Map<string, Wanted['real']>();

  const moduleFor = keepingModules(({ shape, real, fill }) => {
    const name = `expropriate:mock/${reals.size}`;
    reals.set(name, real);
    return moduleOfMock(context, shape, fill, name);
  });
  return { moduleFor, realBehind: (importer) => reals.get(importer) };
}
